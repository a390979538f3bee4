import { Compass } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import { Link, Route, Switch } from 'wouter';
import { useUser } from '../accounts/visitor';
import { AlbumPage } from '../albums/album-page';
import { AlbumsPage } from '../albums/albums-page';
import { ArtistNamed, ArtistPage } from '../artists/artist-page';
import { ArtistsPage } from '../artists/artists-page';
import { ComposersPage } from '../composers/composers-page';
import { FoldersPage } from '../folders/folders-page';
import { GenresPage } from '../genres/genres-page';
import { HomePage } from '../home/home-page';
import { StarredPage } from '../home/starred-page';
import { PlaylistPage } from '../playlists/playlist-page';
import { PlaylistsPage } from '../playlists/playlists-page';
import { PodcastPage } from '../podcasts/podcast-page';
import { PodcastsPage } from '../podcasts/podcasts-page';
import { RadioPage } from '../radio/radio-page';
import { SearchPage } from '../search/search-page';
import { PlaylistRulesPage, SmartPlaylistPage } from '../smart-playlists/smart-playlist-page';
import { TracksPage } from '../tracks/tracks-page';
import { Page } from '../ui/page';
import { EmptyState } from '../ui/states';
import { MorePage } from './navigation';

const AccountPage = lazy(async () => ({ default: (await import('../accounts/account-page')).AccountPage }));
const Dashboard = lazy(async () => ({ default: (await import('../dashboard/dashboard')).Dashboard }));

export function Routes(): ReactNode {
  const { role } = useUser();
  return (
    <Switch>
      <Route path="/" component={HomePage} />
      <Route path="/search" component={SearchPage} />
      <Route path="/albums" component={AlbumsPage} />
      <Route path="/albums/:id">{({ id }) => <AlbumPage key={id} id={id} />}</Route>
      <Route path="/artists" component={ArtistsPage} />
      <Route path="/artists/named" component={ArtistNamed} />
      <Route path="/artists/:id">{({ id }) => <ArtistPage key={id} id={id} />}</Route>
      <Route path="/composers" component={ComposersPage} />
      <Route path="/tracks" component={TracksPage} />
      <Route path="/genres" component={GenresPage} />
      <Route path="/folders" component={FoldersPage} />
      <Route path="/playlists" component={PlaylistsPage} />
      <Route path="/playlists/new-smart">
        <SmartPlaylistPage />
      </Route>
      <Route path="/playlists/:id">{({ id }) => <PlaylistPage key={id} id={id} />}</Route>
      <Route path="/playlists/:id/rules">{({ id }) => <PlaylistRulesPage key={id} id={id} />}</Route>
      <Route path="/starred" component={StarredPage} />
      <Route path="/radio" component={RadioPage} />
      <Route path="/podcasts" component={PodcastsPage} />
      <Route path="/podcasts/:id">{({ id }) => <PodcastPage key={id} id={id} />}</Route>
      <Route path="/more" component={MorePage} />
      <Route path="/account">
        <AccountPage />
      </Route>
      {role !== 'listener' && (
        <Route path="/admin/*?">
          <Dashboard />
        </Route>
      )}
      <Route component={NotFound} />
    </Switch>
  );
}

function NotFound(): ReactNode {
  const home = (
    <Link href="/" className="button button-primary">
      Go home
    </Link>
  );
  return (
    <Page title="Not found">
      <EmptyState icon={Compass} title="There is no such page" action={home}>
        The address may be mistyped, or the page may be for admins only.
      </EmptyState>
    </Page>
  );
}
