import { hasRole, type Role } from '@ledgerline/domain';
import type { ComponentType, ReactNode } from 'react';
import { Link, Redirect, useLocation } from 'wouter';
import { useUser } from '../accounts/visitor';
import { Badge } from '../ui/states';
import { ActivityPage } from './activity/activity-page';
import { useConcerns } from './concerns';
import { DevicesPage } from './devices/devices-page';
import { GooglePage } from './google/google-page';
import { JobsPage } from './jobs/jobs-page';
import { OverviewPage } from './overview/overview-page';
import { PeoplePage } from './people/people-page';
import { ProfilesPage } from './profiles/profiles-page';
import { SettingsPage } from './settings/settings-page';
import { SheetPage } from './sheet/sheet-page';
import { SourcesPage } from './sources/sources-page';
import { TokensPage } from './tokens/tokens-page';
import { UpkeepPage } from './upkeep/upkeep-page';
import { WelcomePage } from './welcome/welcome-page';
import './dashboard.css';

function reveal(tab: HTMLElement | null): void {
  tab?.scrollIntoView({ inline: 'center', block: 'nearest' });
}

export function Dashboard(): ReactNode {
  const [path] = useLocation();
  const user = useUser();
  const concerns = useConcerns().data?.items.length ?? 0;
  const sections = SECTIONS.filter(
    ({ role, everySource }) => hasRole(user, role) && (!everySource || user.sourceIds === null),
  );
  const current = sections.find(({ href }) => href === path);
  if (!current) return <Redirect to={sections[0]?.href ?? '/'} replace />;
  return (
    <div className="dashboard">
      {current.label && (
        <nav className="tabs dashboard-nav" aria-label="Dashboard">
          {sections.map(({ href, label }, index) => {
            const marks = href === path && ({ 'aria-current': 'page', ref: reveal } as const);
            return (
              label && (
                <Link key={href} href={href} {...marks}>
                  {label}
                  {index === 0 && concerns > 0 && <Badge tone="danger">{concerns}</Badge>}
                </Link>
              )
            );
          })}
        </nav>
      )}
      <current.page />
    </div>
  );
}

export interface DashboardSection {
  href: string;
  /** A section without one has no tab. */
  label?: string;
  /** The lowest role that sees it. */
  role: Role;
  /** It spans every source, so a user who lacks one does not see it. */
  everySource?: true;
  page: ComponentType;
}

/** In the order of their tabs. A new page needs only a line here. */
export const SECTIONS: readonly DashboardSection[] = [
  { href: '/admin', label: 'Overview', role: 'editor', page: OverviewPage },
  { href: '/admin/activity', label: 'Activity', role: 'editor', page: ActivityPage },
  { href: '/admin/sources', label: 'Sources', role: 'admin', page: SourcesPage },
  { href: '/admin/google', label: 'Google', role: 'admin', page: GooglePage },
  { href: '/admin/sheet', label: 'Sheet', role: 'editor', everySource: true, page: SheetPage },
  { href: '/admin/devices', label: 'Devices', role: 'admin', page: DevicesPage },
  { href: '/admin/profiles', label: 'Profiles', role: 'admin', page: ProfilesPage },
  { href: '/admin/people', label: 'People', role: 'admin', page: PeoplePage },
  { href: '/admin/tokens', label: 'Tokens', role: 'admin', page: TokensPage },
  { href: '/admin/jobs', label: 'Jobs', role: 'admin', page: JobsPage },
  { href: '/admin/upkeep', label: 'Upkeep', role: 'admin', page: UpkeepPage },
  { href: '/admin/settings', label: 'Settings', role: 'admin', page: SettingsPage },
  { href: '/admin/welcome', role: 'admin', page: WelcomePage },
];
