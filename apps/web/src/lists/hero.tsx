import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import { api, urlOf } from '../api/client';
import { Loaded, type LoadedProps } from '../api/loaded';
import type { Answer } from '../api/routes';
import { hueOf } from '../ui/cover';
import { Loading } from '../ui/states';

export interface HeroPageProps {
  kind: string;
  title: string;
  cover: ReactNode;
  /** The picture that tints the top of the page. */
  tint?: string | null;
  facts: ReactNode[];
  actions: ReactNode;
  children: ReactNode;
}

/** The page of one album, artist, playlist or podcast. */
export function HeroPage({ kind, title, cover, tint, facts, actions, children }: HeroPageProps): ReactNode {
  return (
    <div className="page hero-page">
      <div
        className="hero-tint"
        style={{ ...hueOf(title), backgroundImage: tint ? `url("${tint}")` : undefined }}
      />
      <div className="hero">
        <div className="hero-cover">{cover}</div>
        <div className="hero-text">
          <span className="hero-kind">{kind}</span>
          <h1>{title}</h1>
          <ul className="hero-facts">{facts.map((fact, index) => fact && <li key={index}>{fact}</li>)}</ul>
          <div className="row">{actions}</div>
        </div>
      </div>
      {children}
    </div>
  );
}

type RenamableRoute = '/api/albums/{id}' | '/api/artists/{id}' | '/api/artists/{id}/tracks';

/** A renaming keeps the id. Where an edit ends an album or an artist, the server follows the track that it is given. */
export function useRenamable<R extends RenamableRoute>(
  route: R,
  id: string,
  trackId: () => string | undefined,
): UseQueryResult<Answer<R>> {
  return useQuery({
    queryKey: [urlOf<RenamableRoute>(route, { id })],
    queryFn: ({ signal }) => api.get<RenamableRoute>(route, { id, following: trackId() }, { signal }),
  });
}

interface RenamableProps<Data> extends LoadedProps<Data> {
  id: string;
  pathTo: (id: string) => string;
}

/** `Loaded`, but for an answer with another id, to whose page it goes. */
export function Renamable<Data extends { id: string }>({
  id,
  pathTo,
  query,
  children,
}: RenamableProps<Data>): ReactNode {
  // An answer from an earlier visit may no longer hold, as after an undo.
  const moveTo = (newId: string): ReactNode =>
    query.isFetching ? <Loading /> : <Redirect replace to={pathTo(newId)} />;
  return <Loaded query={query}>{(data) => (data.id === id ? children(data) : moveTo(data.id))}</Loaded>;
}
