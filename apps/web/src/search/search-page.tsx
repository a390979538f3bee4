import {
  counted,
  formatSelection,
  holdsWord,
  onlyWordsIn,
  parseQuery,
  parseSelection,
  searchableText,
} from '@ledgerline/domain';
import { keepPreviousData } from '@tanstack/react-query';
import { Search, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { AlbumTile } from '../albums/album-tiles';
import { withParams } from '../api/client';
import { useApi } from '../api/queries';
import { ArtistTile } from '../artists/artist-tiles';
import { useAddressParams } from '../lists/address';
import { MAX_WORDS_LENGTH, NoMatches, SearchBox, useTypedQuery } from '../lists/search-box';
import { TileRow } from '../lists/tile';
import { PlaylistTile } from '../playlists/playlist-tile';
import { EpisodeRow } from '../podcasts/episode-list';
import { PodcastTile } from '../podcasts/podcast-tile';
import '../podcasts/podcasts.css';
import { FoundTracks, useTotals } from '../tracks/found-tracks';
import { Button } from '../ui/button';
import { Page, Section } from '../ui/page';
import { EmptyState } from '../ui/states';
import './search.css';

const EXAMPLES = ['year:1990..1999', 'added:30d', 'rating>=4', 'plays:0', 'lossless:yes'];
const TILES_IN_ROW = 12;
const FIRST_EPISODES = 3;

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
          placeholder="Tracks, albums, artists, playlists, podcasts"
          autoFocus={q === ''}
          value={q}
          error={fault}
          onChange={(text) => change({ q: text })}
        />
        {query ? (
          <Results query={query} onSearch={(text) => change({ q: text })} />
        ) : (
          <EmptyState icon={Search} title="What would you like to hear?" action={examples}>
            Type any part of a name; case, accents and punctuation do not matter. You can also ask by field:
          </EmptyState>
        )}
      </Page>
    </div>
  );
}

function Results({ query, onSearch }: { query: string; onSearch: (query: string) => void }): ReactNode {
  const [showsAllEpisodes, setShowsAllEpisodes] = useState(false);
  const names = useApi(
    '/api/search',
    { q: query, limit: TILES_IN_ROW },
    { placeholderData: keepPreviousData },
  ).data;
  const { artists, albums, podcasts, episodes = [] } = names ?? {};
  const words = onlyWordsIn(parseQuery(query));
  const playlists = useApi('/api/playlists').data?.items.filter(
    ({ name }) => words.length > 0 && words.every((word) => holdsWord(searchableText([name]), word)),
  );
  const trackCount = useTotals({ q: query })?.trackCount;
  const more = (path: string, found: unknown[] = []): string | undefined =>
    found.length === TILES_IN_ROW
      ? withParams(path, { q: words.join(' ').slice(0, MAX_WORDS_LENGTH) })
      : undefined;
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
      <TileRow title="Podcasts">
        {podcasts?.map((podcast) => (
          <PodcastTile key={podcast.id} podcast={podcast} />
        ))}
      </TileRow>
      {episodes.length > 0 && (
        <Section
          title="Episodes"
          actions={
            episodes.length > FIRST_EPISODES &&
            !showsAllEpisodes && (
              <Button small variant="ghost" onClick={() => setShowsAllEpisodes(true)}>
                Show more
              </Button>
            )
          }
        >
          <div className="found-episodes">
            {episodes.slice(0, showsAllEpisodes ? undefined : FIRST_EPISODES).map((episode) => (
              <EpisodeRow key={episode.id} episode={episode} showPodcast />
            ))}
          </div>
        </Section>
      )}
      {trackCount === 0 ? (
        names &&
        ![artists, albums, playlists, podcasts, episodes].some((found) => found?.length) && (
          <NothingFound query={query} onSearch={onSearch} />
        )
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
            filter={parseSelection(query).sort.length > 0 ? { q: query } : { q: query, sort: 'relevance' }}
            empty={null}
          />
        </Section>
      )}
    </>
  );
}

function NothingFound({ query, onSearch }: { query: string; onSearch: (query: string) => void }): ReactNode {
  const near = useApi('/api/search/near-names', { q: query }).data?.items ?? [];
  if (near.length === 0) return <NoMatches />;
  const offers = (
    <div className="row search-examples">
      {near.map(({ name }) => (
        <Button
          key={name}
          small
          onClick={() => onSearch(formatSelection({ condition: { kind: 'word', text: name }, sort: [] }))}
        >
          <span className="truncate">{name}</span>
        </Button>
      ))}
    </div>
  );
  return (
    <EmptyState icon={SearchX} title="Nothing matches" action={offers}>
      Did you mean:
    </EmptyState>
  );
}
