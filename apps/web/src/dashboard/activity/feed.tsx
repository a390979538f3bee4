import { counted } from '@ledgerline/domain';
import { Folder, HardDrive, History, ListMusic, Music, Pencil, Star, Table2, Undo2 } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Confirm } from '../../api/actions';
import { api, ApiError } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useAction, useApi } from '../../api/queries';
import type { Answer, Item } from '../../api/routes';
import { Button } from '../../ui/button';
import { Ago, capitalised, Gradually, ListItem } from '../../ui/display';
import { Badge, EmptyState } from '../../ui/states';
import { toast } from '../../ui/toast';

type Activity = Item<'/api/activity'>;

/** By how the type of a batch's first event begins. */
const ICONS: readonly [RegExp, LucideIcon][] = [
  [/^(Metadata|Keywords)/, Pencil],
  [/^Source/, Folder],
  [/^Sheet/, Table2],
  [/^Playlist/, ListMusic],
  [/^Device/, HardDrive],
  [/^(Rating|Star)/, Star],
];

export function Feed({ items }: { items: readonly Activity[] }): ReactNode {
  if (items.length === 0) {
    return (
      <EmptyState icon={History} title="Nothing has happened yet">
        Scans, edits and syncs are listed here.
      </EmptyState>
    );
  }
  return (
    <ul className="item-list feed">
      {items.map((item) => (
        <FeedItem key={item.batch} {...item} />
      ))}
    </ul>
  );
}

function FeedItem({ batch, at, summary, type, events, undoable, undone }: Activity): ReactNode {
  const [open, setOpen] = useState(false);
  const canUndo = undoable && !undone;
  const actions = (events > 1 || canUndo) && (
    <>
      {events > 1 && (
        <Button small variant="ghost" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? 'Hide details' : 'Details'}
        </Button>
      )}
      {canUndo && <UndoButton batch={batch} />}
    </>
  );
  return (
    <ListItem
      icon={ICONS.find(([pattern]) => pattern.test(type))?.[1] ?? Music}
      tone={canUndo ? 'accent' : 'neutral'}
      title={summary}
      detail={
        <span className="row">
          <Ago at={at} /> {undone && <Badge>Undone</Badge>}
        </span>
      }
      actions={actions}
    >
      {open && <Changes batch={batch} canUndo={canUndo} />}
    </ListItem>
  );
}

function Changes({ batch, canUndo }: { batch: string; canUndo: boolean }): ReactNode {
  return (
    <Loaded query={useApi('/api/activity/{batch}', { batch })}>
      {({ items, total }) => (
        <>
          <Gradually items={items}>
            {(shown) => (
              <ul className="lines small">
                {shown.map(({ position, text, trackId }) => (
                  <li key={position} className="row">
                    <span className="grow">{capitalised(text)}</span>
                    {canUndo && trackId && <UndoButton batch={batch} trackIds={[trackId]} />}
                  </li>
                ))}
              </ul>
            )}
          </Gradually>
          {total > items.length && (
            <p className="muted small">And {counted(total - items.length, 'more change')}.</p>
          )}
        </>
      )}
    </Loaded>
  );
}

function UndoButton({ batch, trackIds }: { batch: string; trackIds?: string[] }): ReactNode {
  const [asking, setAsking] = useState(false);
  const undo = (force: boolean): Promise<Answer<'/api/batches/{batch}/undo', 'post'>> =>
    api.post('/api/batches/{batch}/undo', { batch, body: { force, trackIds } });
  const attempt = useAction(async () => {
    try {
      const { kept, keptInPlaylists } = await undo(false);
      const left = kept.length + keptInPlaylists.length;
      if (left === 0) toast('Undone');
      else {
        const action = { label: 'Overwrite', run: () => undo(true) };
        toast(`Undone, but for ${counted(left, 'value')} changed again since`, { action });
      }
    } catch (error) {
      if (!(error instanceof ApiError && error.reason === 'changed-since')) throw error;
      setAsking(true);
    }
  });
  return (
    <>
      <Button
        small
        variant={trackIds ? 'ghost' : 'secondary'}
        icon={Undo2}
        busy={attempt.isPending}
        onClick={() => attempt.mutate()}
      >
        {trackIds ? 'Undo this one' : 'Undo'}
      </Button>
      {asking && (
        <Confirm
          title="Overwrite newer changes?"
          submitLabel="Undo anyway"
          run={() => undo(true)}
          done="Undone"
          onClose={() => setAsking(false)}
        >
          <p>These values were changed again afterwards. Undoing replaces the newer values too.</p>
        </Confirm>
      )}
    </>
  );
}
