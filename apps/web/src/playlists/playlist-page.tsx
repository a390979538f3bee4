import { counted, mentionsField } from '@ledgerline/domain';
import { ListMusic, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useUser } from '../accounts/visitor';
import { api } from '../api/client';
import type { Playlist } from '../api/generated/openapi';
import { Loaded } from '../api/loaded';
import { toastWithUndo, useAction, useApi } from '../api/queries';
import { pathTo } from '../lists/address';
import { HeroPage } from '../lists/hero';
import type { ListedTrack } from '../lists/listed-track';
import { mapRows, usePagedRows } from '../lists/rows';
import { PlayButtons } from '../tracks/found-tracks';
import { TrackList } from '../tracks/track-list';
import { formatLength } from '../ui/format';
import { EmptyState } from '../ui/states';
import { PlaylistMenu } from './playlist-menu';
import { PlaylistCover, sourceOfPlaylist } from './playlist-tile';

export function PlaylistPage({ id }: { id: string }): ReactNode {
  const query = useApi('/api/playlists/{id}', { id });
  return <Loaded query={query}>{(playlist) => <PlaylistView playlist={playlist} />}</Loaded>;
}

const PERSONAL_FIELDS = ['rating', 'starred', 'playCount', 'lastPlayedAt'] as const;

/** A shared smart playlist is filled for each member from their own listening. */
function whoseListening({ shared, selection }: Playlist, isOwn: boolean): string[] {
  if (!shared || !selection) return [];
  const isSortedSo = selection.sort.some(({ field }) => PERSONAL_FIELDS.some((one) => one === field));
  if (!isSortedSo && !mentionsField(selection.condition, PERSONAL_FIELDS)) return [];
  return [isOwn ? 'Each member sees it by their own ratings and plays' : 'By your own ratings and plays'];
}

function PlaylistView({ playlist }: { playlist: Playlist }): ReactNode {
  const { id, name, trackCount } = playlist;
  const isOwn = playlist.ownerId === useUser().id;
  const isSmart = playlist.kind === 'smart';
  const mayEdit = !isSmart && (isOwn || playlist.collaborative);
  const entries = usePagedRows('/api/playlists/{id}/entries', { id }, trackCount);
  const rows = mapRows(entries, ({ track, entryId }) => ({ ...track, entryId }));
  const source = sourceOfPlaylist(playlist);

  const move = useAction(async ({ from, to }: { from: number; to: number }) => {
    const entryAt = async (index: number): Promise<number | null> =>
      (rows.at(index) ?? (await rows.slice(index, index + 1))[0])?.entryId ?? null;
    const [moved, before] = [await entryAt(from), await entryAt(to > from ? to + 1 : to)];
    if (moved !== null)
      await api.post('/api/playlists/{id}/entries/move', { id, body: { entryIds: [moved], before } });
  });
  const remove = useAction(
    (tracks: ListedTrack[]) =>
      api.post('/api/playlists/{id}/entries/remove', {
        id,
        body: { entryIds: tracks.flatMap((track) => track.entryId ?? []) },
      }),
    {
      onSuccess: ({ batch }, tracks) =>
        toastWithUndo(`Removed ${counted(tracks.length, 'track')} from ${name}`, batch),
    },
  );
  const editing = { move: (from: number, to: number) => move.mutate({ from, to }), remove: remove.mutate };

  const empty = isSmart ? (
    <EmptyState icon={Sparkles} title="No track fits the rules yet" />
  ) : (
    <EmptyState icon={ListMusic} title="This playlist is empty">
      {mayEdit && 'Choose “Add to playlist” in the menu of any track, album or artist.'}
    </EmptyState>
  );
  return (
    <HeroPage
      kind={isSmart ? 'Smart playlist' : 'Playlist'}
      title={name}
      cover={<PlaylistCover playlist={playlist} />}
      facts={[
        isOwn ? (playlist.shared ? 'Shared with the household' : 'Private') : `By ${playlist.owner}`,
        ...(playlist.collaborative ? ['Everyone can edit it'] : []),
        `${counted(trackCount, 'track')}, ${formatLength(playlist.durationMs)}`,
        ...whoseListening(playlist, isOwn),
      ]}
      actions={
        <>
          <PlayButtons source={source} disabled={trackCount === 0} />
          {isOwn && isSmart && (
            <Link href={`${pathTo.playlist(id)}/rules`} className="button button-secondary">
              Edit rules
            </Link>
          )}
          <PlaylistMenu playlist={playlist} isOwn={isOwn} />
        </>
      }
    >
      {playlist.comment && <p className="muted">{playlist.comment}</p>}
      <TrackList rows={rows} source={source} empty={empty} editing={mayEdit ? editing : undefined} />
    </HeroPage>
  );
}
