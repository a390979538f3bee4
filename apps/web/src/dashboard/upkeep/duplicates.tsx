import { counted, DUPLICATE_REASON_TEXTS, fold } from '@ledgerline/domain';
import { useQuery } from '@tanstack/react-query';
import { Copy, Disc3, FileMusic, Merge, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton, Confirm } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { toastWithUndo, undoBatch, useAction, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { describeFile } from '../../editing/merge-dialog';
import { titleOf } from '../../lists/listed-track';
import { Button } from '../../ui/button';
import { FormDialog, openDialog } from '../../ui/dialog';
import { Gradually, ListItem } from '../../ui/display';
import { Checkbox } from '../../ui/fields';
import { Section } from '../../ui/page';
import { Badge, EmptyState } from '../../ui/states';
import { toast } from '../../ui/toast';
import { trackName } from './trash';

type Group = Item<'/api/duplicates'>;
type GroupTrack = Group['tracks'][number];

export function Duplicates(): ReactNode {
  const [cursors, setCursors] = useState<string[]>([]);
  const query = useApi('/api/duplicates', { limit: 20, cursor: cursors.at(-1) });
  return (
    <div className="stack">
      <Loaded query={query}>
        {({ items, total, nextCursor }) =>
          total === 0 ? (
            <div className="card">
              <EmptyState icon={Copy} title="No duplicates">
                No two tracks have the same audio, or the same artist, title and length.
              </EmptyState>
            </div>
          ) : (
            <div className="stack">
              <p className="muted">
                {counted(total, 'song')} in more than one copy. Merging passes everybody’s ratings, plays and
                playlist places to the best copy, and hides the others.
              </p>
              {items.map((group) => (
                <Song key={group.tracks[0]?.id} group={group} />
              ))}
              <div className="row centred">
                {cursors.length > 0 && (
                  <Button onClick={() => setCursors(cursors.slice(0, -1))}>Previous</Button>
                )}
                {nextCursor && <Button onClick={() => setCursors([...cursors, nextCursor])}>Next</Button>}
              </div>
            </div>
          )
        }
      </Loaded>
      <MergedCopies />
    </div>
  );
}

function Song({ group: { reason, tracks } }: { group: Group }): ReactNode {
  const [best, ...others] = tracks;
  if (!best) return null;
  const keepBest = async (): Promise<void> => {
    const body = { otherIds: others.map(({ id }) => id) };
    toastWithUndo(
      'Merged into the best copy',
      (await api.post('/api/tracks/{id}/merge', { id: best.id, body })).batch,
    );
  };
  const albumId = tracks.find((one) =>
    tracks.some((other) => other !== one && fold(other.album ?? '') === fold(one.album ?? '')),
  )?.albumId;
  return (
    <Section card title={trackName(best)}>
      <p className="muted">These have {DUPLICATE_REASON_TEXTS[reason]}.</p>
      <ul className="item-list">
        {tracks.map((track) => (
          <CopyItem key={track.id} track={track} isBest={track === best} />
        ))}
      </ul>
      <div className="row">
        <ActionButton small variant="primary" icon={Merge} run={keepBest}>
          Keep the best and merge
        </ActionButton>
        {albumId && (
          <Button
            small
            icon={Disc3}
            onClick={() => openDialog((close) => <AlbumDialog albumId={albumId} onClose={close} />)}
          >
            Merge the whole album
          </Button>
        )}
      </div>
    </Section>
  );
}

function CopyItem({ track, isBest }: { track: GroupTrack; isBest: boolean }): ReactNode {
  const { id, album, location, rated, listed } = track;
  const run = async (): Promise<void> =>
    rated || listed ? openDialog((close) => <TrashDialog track={track} onClose={close} />) : trash(id);
  return (
    <ListItem
      icon={FileMusic}
      tone={isBest ? 'success' : 'neutral'}
      title={
        <>
          {describeFile(track)} {isBest && <Badge tone="success">Best copy</Badge>}{' '}
          {rated && <Badge>Rated</Badge>} {listed && <Badge>In a playlist</Badge>}
        </>
      }
      detail={
        <>
          {titleOf(track)} · {album ?? 'No album'}
          <br />
          {location}
        </>
      }
      actions={
        <ActionButton small icon={Trash2} run={run}>
          Move to trash
        </ActionButton>
      }
    />
  );
}

async function trash(id: string, merge = false): Promise<void> {
  const { batch } = await api.post('/api/tracks/{id}/trash', { id, merge: String(merge) });
  const run = async (): Promise<void> => {
    await api.post('/api/tracks/{id}/restore', { id });
    if (batch) await undoBatch(batch);
  };
  toast(batch ? 'Merged, and moved to the trash' : 'Moved to the trash', { action: { label: 'Undo', run } });
}

function TrashDialog({ track, onClose }: { track: GroupTrack; onClose: () => void }): ReactNode {
  const [merge, setMerge] = useState(true);
  return (
    <Confirm
      title="This copy is in use"
      submitLabel="Move to trash"
      run={() => trash(track.id, merge)}
      onClose={onClose}
    >
      <p>
        {track.listed
          ? 'It is in somebody’s playlist, and drops out of it unless it is merged.'
          : 'Somebody has rated it, and the rating goes with it unless it is merged.'}
      </p>
      <Checkbox label="Merge it into the best other copy" checked={merge} onChange={setMerge} />
    </Confirm>
  );
}

function AlbumDialog({ albumId, onClose }: { albumId: string; onClose: () => void }): ReactNode {
  const plan = useQuery({
    queryKey: ['album duplicates', albumId],
    queryFn: () => api.post('/api/duplicates/merge', { body: { albumId, dryRun: true } }),
  });
  const action = useAction(() => api.post('/api/duplicates/merge', { body: { albumId } }), {
    inline: true,
    onSuccess({ groups, batch }) {
      onClose();
      toastWithUndo(`Merged the copies of ${counted(groups.length, 'song')}`, batch);
    },
  });
  return (
    <FormDialog
      title="Merge the whole album"
      submitLabel="Keep these and merge"
      disabled={!plan.data?.groups.length}
      action={action}
      onSubmit={action.mutate}
      onClose={onClose}
    >
      <Loaded query={plan}>
        {({ groups }) =>
          groups.length === 0 ? (
            <p>No song has the same title and position in two copies of this edition of the album.</p>
          ) : (
            <ul className="item-list">
              {groups.map(
                ({ tracks: [kept, ...others] }) =>
                  kept && (
                    <ListItem
                      key={kept.id}
                      icon={FileMusic}
                      tone="success"
                      title={`${titleOf(kept)} · ${describeFile(kept)}`}
                      detail={
                        <>
                          Keeps {kept.location}
                          <br />
                          Hides {others.map(({ location }) => location).join(', ')}
                        </>
                      }
                    />
                  ),
              )}
            </ul>
          )
        }
      </Loaded>
    </FormDialog>
  );
}

function MergedCopies(): ReactNode {
  const copies = useApi('/api/duplicates/merged').data?.items ?? [];
  if (copies.length === 0) return null;
  return (
    <Section card title="Merged copies">
      <p className="muted">
        These files are hidden. One takes over if its song’s own file is lost; trashing it frees the room.
      </p>
      <Gradually items={copies}>
        {(shown) => (
          <ul className="item-list">
            {shown.map((copy) => (
              <ListItem
                key={copy.id}
                icon={Merge}
                title={trackName(copy)}
                detail={copy.location}
                actions={
                  <ActionButton small icon={Trash2} run={() => trash(copy.id)}>
                    Move to trash
                  </ActionButton>
                }
              />
            ))}
          </ul>
        )}
      </Gradually>
    </Section>
  );
}
