import {
  CircleUser,
  Disc3,
  Feather,
  Folder,
  Gauge,
  House,
  LibraryBig,
  ListMusic,
  MicVocal,
  Monitor,
  Moon,
  Music,
  Podcast,
  RadioTower,
  Search,
  Shapes,
  Star,
  Sun,
} from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useUser } from '../accounts/visitor';
import { IconButton } from '../ui/button';
import { Logo, Page } from '../ui/page';

interface Place {
  href: string;
  label: string;
  icon: LucideIcon;
}

const HOME: Place = { href: '/', label: 'Home', icon: House };
const SEARCH: Place = { href: '/search', label: 'Search', icon: Search };
const ALBUMS: Place = { href: '/albums', label: 'Albums', icon: Disc3 };
const PLAYLISTS: Place = { href: '/playlists', label: 'Playlists', icon: ListMusic };
const MORE: Place = { href: '/more', label: 'More', icon: LibraryBig };
const DASHBOARD: Place = { href: '/admin', label: 'Dashboard', icon: Gauge };

const LIBRARY: Place[] = [
  { href: '/artists', label: 'Artists', icon: MicVocal },
  { href: '/composers', label: 'Composers', icon: Feather },
  { href: '/tracks', label: 'Tracks', icon: Music },
  { href: '/genres', label: 'Genres', icon: Shapes },
  { href: '/folders', label: 'Folders', icon: Folder },
];

const LISTENING: Place[] = [
  { href: '/starred', label: 'Starred', icon: Star },
  { href: '/radio', label: 'Radio', icon: RadioTower },
  { href: '/podcasts', label: 'Podcasts', icon: Podcast },
];

const THEMES: { theme: Theme; label: string; icon: LucideIcon }[] = [
  { theme: 'light', label: 'Light theme', icon: Sun },
  { theme: 'dark', label: 'Dark theme', icon: Moon },
  { theme: 'system', label: 'Theme of this device', icon: Monitor },
];

function isAt(path: string, { href }: Place): boolean {
  return path === href || path.startsWith(`${href}/`);
}

function Links({ places, otherwise }: { places: Place[]; otherwise?: Place }): ReactNode {
  const [path] = useLocation();
  const current = places.find((place) => isAt(path, place)) ?? otherwise;
  return (
    <ul className="places">
      {places.map((place) => (
        <li key={place.href}>
          <Link href={place.href} aria-current={place === current ? 'page' : undefined}>
            <place.icon />
            <span className="truncate">{place.label}</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}

function OwnLinks(): ReactNode {
  const { name, role } = useUser();
  const account = { href: '/account', label: name, icon: CircleUser };
  return <Links places={role !== 'listener' ? [DASHBOARD, account] : [account]} />;
}

function ThemeSwitch(): ReactNode {
  const [chosen, setChosen] = useState(savedTheme);
  const choose = (theme: Theme): void => {
    applyTheme(theme);
    setChosen(theme);
  };
  return (
    <div className="theme-switch" role="group" aria-label="Theme">
      {THEMES.map(({ theme, label, icon }) => (
        <IconButton
          key={theme}
          small
          icon={icon}
          label={label}
          aria-pressed={theme === chosen}
          onClick={() => choose(theme)}
        />
      ))}
    </div>
  );
}

export function Sidebar(): ReactNode {
  return (
    <nav className="sidebar desktop-only" aria-label="Main">
      <Link href="/" className="sidebar-logo">
        <Logo />
      </Link>
      <Links places={[HOME, SEARCH]} />
      <Links places={[ALBUMS, ...LIBRARY]} />
      <Links places={[PLAYLISTS, ...LISTENING]} />
      <div className="sidebar-foot">
        <OwnLinks />
        <ThemeSwitch />
      </div>
    </nav>
  );
}

export function TabBar(): ReactNode {
  return (
    <nav className="tab-bar phone-only" aria-label="Main">
      <Links places={[HOME, SEARCH, ALBUMS, PLAYLISTS, MORE]} otherwise={MORE} />
    </nav>
  );
}

/** What the tab bar has no room for. */
export function MorePage(): ReactNode {
  return (
    <Page title="More" actions={<ThemeSwitch />}>
      <div className="more stack">
        <Links places={LIBRARY} />
        <Links places={LISTENING} />
        <OwnLinks />
      </div>
    </Page>
  );
}

export type Theme = 'system' | 'light' | 'dark';

const KEY = 'ledgerline.theme';

export function savedTheme(): Theme {
  const saved = localStorage.getItem(KEY);
  return saved === 'light' || saved === 'dark' ? saved : 'system';
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset['theme'] = theme;
  localStorage.setItem(KEY, theme);
}
