import { hasRole } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { Link, Redirect, useLocation } from 'wouter';
import { useUser } from '../accounts/visitor';
import { Badge } from '../ui/states';
import { useConcerns } from './concerns';
import { SECTIONS } from './sections';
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
