import { counted, hasRole, TRACK_FIELDS } from '@ledgerline/domain';
import type { LibraryEvent } from '@ledgerline/domain';
import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUser } from '../accounts/visitor';
import { Loaded } from '../api/loaded';
import { describeUndo, undoBatch, useAction, useApi } from '../api/queries';
import type { Item } from '../api/routes';
import { Button } from '../ui/button';
import { formatAgo } from '../ui/format';
import { Badge, Notice } from '../ui/states';
import { Changes, textOfValue } from './changes';

/** The document leaves an event's data open, and the domain knows its shape. */
type LoggedEvent = Item<'/api/tracks/{id}/history'> & LibraryEvent;

const SHARED_CHANGES = ['MetadataEdited', 'KeywordsChanged'];
const OWN_CHANGES = ['RatingChanged', 'StarChanged'];

function headlineOf(event: LoggedEvent): string {
  switch (event.type) {
    case 'TrackAdded':
      return 'Added to the library';
    case 'MetadataEdited':
      return event.data.undoes ? 'An edit was undone' : 'Tags edited';
    case 'KeywordsChanged':
      return `Keywords: ${[...event.data.added.map((word) => `+${word}`), ...event.data.removed.map((word) => `−${word}`)].join(', ')}`;
    case 'TrackFileChanged':
      return 'The file changed';
    case 'TrackMoved':
      return `Moved to ${event.data.to.path}`;
    case 'TrackWentMissing':
      return 'The file went missing';
    case 'TrackReturned':
      return 'The file came back';
    case 'TrackTrashed':
      return 'Moved to the trash';
    case 'RatingChanged':
      return event.data.rating ? `Rated ${event.data.rating} of 5` : 'Rating cleared';
    case 'StarChanged':
      return event.data.starredAt ? 'Starred' : 'Star removed';
    case 'PlaysImported':
      return `${counted(event.data.count, 'play')} imported`;
    case 'SheetConflictFound':
      return `The Sheet had another ${TRACK_FIELDS[event.data.field].label.toLowerCase()}: ${textOfValue(event.data.sheetValue)}`;
    case 'SheetConflictResolved':
      return `The value of the ${event.data.kept === 'sheet' ? 'Sheet' : 'library'} was kept`;
    default:
      return 'Updated by an import';
  }
}

export function History({ trackId }: { trackId: string }): ReactNode {
  const undoable = hasRole(useUser(), 'editor') ? [...SHARED_CHANGES, ...OWN_CHANGES] : OWN_CHANGES;
  const undo = useAction((batch: string) => undoBatch(batch), { inline: true });
  return (
    <Loaded query={useApi('/api/tracks/{id}/history', { id: trackId })}>
      {({ items }) => {
        const events = items as LoggedEvent[];
        const undone = new Set(events.map((event) => event.type === 'MetadataEdited' && event.data.undoes));
        const changes = events.filter((event) => event.type !== 'PlayRecorded').reverse();
        return (
          <>
            {undo.error && <Notice tone="danger">{undo.error.message}</Notice>}
            <p className="muted small" role="status">
              {undo.data
                ? describeUndo(undo.data)
                : 'Undo reverses a whole change, also on the tracks that were changed with this one.'}
            </p>
            <ol className="history" aria-label="History">
              {changes.map((event) => (
                <li key={event.position}>
                  <div className="grow">
                    <div className="line-title">{headlineOf(event)}</div>
                    {event.type === 'MetadataEdited' && <Changes {...event.data} />}
                    <div className="muted small">
                      {event.actor} ·{' '}
                      <time dateTime={event.at} title={new Date(event.at).toLocaleString()}>
                        {formatAgo(event.at)}
                      </time>
                    </div>
                  </div>
                  {undone.has(event.batch) ? (
                    <Badge>Undone</Badge>
                  ) : (
                    undoable.includes(event.type) && (
                      <Button
                        small
                        icon={Undo2}
                        disabled={undo.isPending}
                        onClick={() => undo.mutate(event.batch)}
                      >
                        Undo
                      </Button>
                    )
                  )}
                </li>
              ))}
            </ol>
          </>
        );
      }}
    </Loaded>
  );
}
