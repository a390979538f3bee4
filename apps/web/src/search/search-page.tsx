import { counted, fold } from '@ledgerline/domain';
import { keepPreviousData } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { AlbumTile } from '../albums/album-tiles';
import { withParams } from '../api/client';
import { useApi } from '../api/queries';
import { ArtistTile } from '../artists/artist-tiles';
import { useAddressParams } from '../lists/address';
import { MAX_WORDS_LENGTH, NoMatches, SearchBox, useTypedQuery } from '../lists/search-box';
import { TileRow } from '../lists/tile';
import { PlaylistTile } from '../playlists/playlist-tile';
import { FoundTracks, useTotals } from '../tracks/found-tracks';
import { Button } from '../ui/button';
import { Page, Section } from '../ui/page';
import { EmptyState } from '../ui/states';
import './search.css';

const EXAMPLES = ['year:1990..1999', 'added:30d', 'rating>=4', 'plays:0', 'lossless:yes'];
const TILES_IN_ROW = 12;

export function SearchPage(): ReactNode {
  const [{ q = '' }, change] = useAddressParams();
  const { query, fault } = useTypedQuery(q);
  const examples = (
    <div className="row search-examples">
      {EXAMPLES.map((example) => (
        <Button key={example} small onClick={() => change({ q: example })}>
          {example}
        </Button>
      ))}
    </div>
  );
  return (
    <div className="search-page">
      <Page title="Search">
        <SearchBox
          label="Search the library"
          placeholder="Tracks, albums, artists, playlists"
          autoFocus={q === ''}
          value={q}
          error={fault}
          onChange={(text) => change({ q: text })}
        />
        {query ? (
          <Results query={query} />
        ) : (
          <EmptyState icon={Search} title="What would you like to hear?" action={examples}>
            Type any part of a name; case and accents do not matter. You can also ask by field:
          </EmptyState>
        )}
      </Page>
    </div>
  );
}

function Results({ query }: { query: string }): ReactNode {
  const params = { words: query.slice(0, MAX_WORDS_LENGTH), limit: TILES_IN_ROW };
  const artists = useApi('/api/artists', params, { placeholderData: keepPreviousData }).data?.items;
  const albums = useApi('/api/albums', params, { placeholderData: keepPreviousData }).data?.items;
  const playlists = useApi('/api/playlists').data?.items.filter(({ name }) =>
    fold(name).includes(fold(query)),
  );
  const trackCount = useTotals({ q: query })?.trackCount;
  const more = (path: string, found: unknown[] = []): string | undefined =>
    found.length === TILES_IN_ROW ? withParams(path, { q: params.words }) : undefined;
  return (
    <>
      <TileRow title="Artists" more={more('/artists', artists)}>
        {artists?.map((artist) => (
          <ArtistTile key={artist.id} artist={artist} />
        ))}
      </TileRow>
      <TileRow title="Albums" more={more('/albums', albums)}>
        {albums?.map((album) => (
          <AlbumTile key={album.id} album={album} />
        ))}
      </TileRow>
      <TileRow title="Playlists">
        {playlists?.slice(0, TILES_IN_ROW).map((playlist) => (
          <PlaylistTile key={playlist.id} playlist={playlist} />
        ))}
      </TileRow>
      {trackCount === 0 ? (
        ![artists, albums, playlists].some((found) => found?.length) && <NoMatches />
      ) : (
        <Section
          title="Tracks"
          actions={
            <span className="muted" role="status">
              {trackCount && counted(trackCount, 'track')}
            </span>
          }
        >
          <FoundTracks
            name={`Search: ${query}`.slice(0, MAX_WORDS_LENGTH)}
            filter={{ q: query }}
            empty={null}
          />
        </Section>
      )}
    </>
  );
}
