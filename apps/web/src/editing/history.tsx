import { batchUndoneBy, fieldsOf, headlineOf, isNews, offersUndo, TRACK_FIELDS } from '@ledgerline/domain';
import type { FieldValue, LibraryEvent, MetadataEdit } from '@ledgerline/domain';
import { ArrowRight, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUser } from '../accounts/visitor';
import { Loaded } from '../api/loaded';
import { describeUndo, undoBatch, useAction, useApi } from '../api/queries';
import type { Item } from '../api/routes';
import { Button } from '../ui/button';
import { formatAgo } from '../ui/format';
import { Badge, Notice } from '../ui/states';
import './editing.css';

/** The document leaves an event's data open, and the domain knows its shape. */
type LoggedEvent = Item<'/api/tracks/{id}/history'> & LibraryEvent;

export function History({ trackId }: { trackId: string }): ReactNode {
  const user = useUser();
  const undo = useAction(
    ({ batch, trackIds }: { batch: string; trackIds?: string[] }) => undoBatch(batch, false, trackIds),
    { inline: true },
  );
  return (
    <Loaded query={useApi('/api/tracks/{id}/history', { id: trackId })}>
      {({ items }) => {
        const events = items as LoggedEvent[];
        const undone = new Set(events.map(batchUndoneBy));
        const changes = events.filter(isNews).reverse();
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
                    offersUndo(user, event, 'history') && (
                      <div className="history-undo">
                        <Button
                          small
                          icon={Undo2}
                          disabled={undo.isPending}
                          onClick={() => undo.mutate({ batch: event.batch })}
                        >
                          Undo
                        </Button>
                        {event.type === 'MetadataEdited' && (
                          <Button
                            small
                            variant="ghost"
                            disabled={undo.isPending}
                            onClick={() => undo.mutate({ batch: event.batch, trackIds: [trackId] })}
                          >
                            Only on this track
                          </Button>
                        )}
                      </div>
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

/** Each field's value before and after. */
export function Changes({ previous, changes }: Pick<MetadataEdit, 'previous' | 'changes'>): ReactNode {
  return (
    <ul className="changes">
      {fieldsOf(changes).map((field) => (
        <li key={field}>
          <span className="muted">{TRACK_FIELDS[field].label}</span>{' '}
          <del>{textOfValue(previous[field]) || <i>blank</i>}</del>{' '}
          <ArrowRight role="img" aria-label="becomes" />{' '}
          <ins>{textOfValue(changes[field]) || <i>blank</i>}</ins>
        </li>
      ))}
    </ul>
  );
}

export function textOfValue(value: FieldValue | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return String(value ?? '');
}
