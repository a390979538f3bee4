import { counted, hasRole, TRACK_FIELDS } from '@ledgerline/domain';
import type { HistoryEntry } from '@ledgerline/library';
import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUser } from '../accounts/visitor';
import type { Items } from '../api/client';
import { Loaded } from '../api/loaded';
import { describeUndo, undoBatch, useAction, useApi } from '../api/queries';
import { Button } from '../ui/button';
import { formatAgo } from '../ui/format';
import { Badge, Notice } from '../ui/states';
import { Changes, textOfValue } from './changes';

const SHARED_CHANGES = ['MetadataEdited', 'KeywordsChanged'];
const OWN_CHANGES = ['RatingChanged', 'StarChanged'];

function headlineOf(entry: HistoryEntry): string {
  switch (entry.type) {
    case 'TrackAdded':
      return 'Added to the library';
    case 'MetadataEdited':
      return entry.data.undoes ? 'An edit was undone' : 'Tags edited';
    case 'KeywordsChanged':
      return `Keywords: ${[...entry.data.added.map((word) => `+${word}`), ...entry.data.removed.map((word) => `−${word}`)].join(', ')}`;
    case 'TrackFileChanged':
      return 'The file changed';
    case 'TrackMoved':
      return `Moved to ${entry.data.to.path}`;
    case 'TrackWentMissing':
      return 'The file went missing';
    case 'TrackReturned':
      return 'The file came back';
    case 'TrackTrashed':
      return 'Moved to the trash';
    case 'RatingChanged':
      return entry.data.rating ? `Rated ${entry.data.rating} of 5` : 'Rating cleared';
    case 'StarChanged':
      return entry.data.starredAt ? 'Starred' : 'Star removed';
    case 'PlaysImported':
      return `${counted(entry.data.count, 'play')} imported`;
    case 'SheetConflictFound':
      return `The Sheet had another ${TRACK_FIELDS[entry.data.field].label.toLowerCase()}: ${textOfValue(entry.data.sheetValue)}`;
    case 'SheetConflictResolved':
      return `The value of the ${entry.data.kept === 'sheet' ? 'Sheet' : 'library'} was kept`;
    default:
      return 'Updated by an import';
  }
}

export function History({ trackId }: { trackId: string }): ReactNode {
  const undoable = hasRole(useUser(), 'editor') ? [...SHARED_CHANGES, ...OWN_CHANGES] : OWN_CHANGES;
  const undo = useAction((batch: string) => undoBatch(batch), { inline: true });
  return (
    <Loaded query={useApi<Items<HistoryEntry>>(`/api/tracks/${trackId}/history`)}>
      {({ items }) => {
        const undone = new Set(items.map((entry) => entry.type === 'MetadataEdited' && entry.data.undoes));
        const changes = items.filter((entry) => entry.type !== 'PlayRecorded').reverse();
        return (
          <>
            {undo.error && <Notice tone="danger">{undo.error.message}</Notice>}
            <p className="muted small" role="status">
              {undo.data
                ? describeUndo(undo.data)
                : 'Undo reverses a whole change, also on the tracks that were changed with this one.'}
            </p>
            <ol className="history" aria-label="History">
              {changes.map((entry) => (
                <li key={entry.position}>
                  <div className="grow">
                    <div className="line-title">{headlineOf(entry)}</div>
                    {entry.type === 'MetadataEdited' && <Changes {...entry.data} />}
                    <div className="muted small">
                      {entry.actor} ·{' '}
                      <time dateTime={entry.at} title={new Date(entry.at).toLocaleString()}>
                        {formatAgo(entry.at)}
                      </time>
                    </div>
                  </div>
                  {undone.has(entry.batch) ? (
                    <Badge>Undone</Badge>
                  ) : (
                    undoable.includes(entry.type) && (
                      <Button
                        small
                        icon={Undo2}
                        disabled={undo.isPending}
                        onClick={() => undo.mutate(entry.batch)}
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
