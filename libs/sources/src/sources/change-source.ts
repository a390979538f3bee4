import { isAbsolute, resolve } from 'node:path';
import {
  actorOf,
  addressOf,
  conflict,
  invalid,
  isReadOnly,
  LedgerlineError,
  newBatch,
  notFound,
  sourceStream,
} from '@ledgerline/domain';
import type { Origin, Source, SourceEvent } from '@ledgerline/domain';
import { forAdmins, locateByName, locateLocal } from '@ledgerline/library';
import { appendEvents, loadSources, streamVersions } from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';
import { driverOf } from '../drivers';

/** The one source that an id, a name, an absolute folder or a Drive address stands for. */
export const findSource = forAdmins(async ({ store }, _caller, text: string): Promise<Source> => {
  const sources = await loadSources(store);
  const places = isAbsolute(text) ? [await locateLocal(sources, resolve(text))] : locateByName(sources, text);
  const named = places.flatMap((place) => (place?.path === '' ? [place.source] : []));
  const [source] = named;
  if (!source) throw noSuchSource(text);
  if (named.length === 1) return source;
  throw conflict(
    `Several sources are named ${JSON.stringify(text)}. Give one id: ${named.map(({ id }) => id).join(', ')}.`,
  );
});

export async function getSource(db: Database, sourceId: string): Promise<Source> {
  const source = (await loadSources(db)).find(({ id }) => id === sourceId);
  if (!source) throw noSuchSource(sourceId);
  return source;
}

export const setSourceReadOnly = forAdmins(
  (library, caller, sourceId: string, readOnly: boolean): Promise<Source> =>
    library.store.write(async (tx) => {
      const source = await getSource(tx, sourceId);
      const changed = withReadOnly(source, readOnly);
      if (isReadOnly(source) === readOnly) return source;
      await appendSourceEvent(tx, newBatch(actorOf(caller)), { type: 'SourceChanged', data: changed });
      return changed;
    }),
);

export function withReadOnly(source: Source, readOnly: boolean): Source {
  const changed = driverOf(source).withReadOnly?.(source, readOnly);
  if (changed) return changed;
  throw invalid(
    'Only a local folder can be marked read-only. For Drive, the Google sign-in decides what may be changed.',
  );
}

/** A source that is removed and added again keeps its id, so its stream goes on. */
export async function appendSourceEvent(tx: Transaction, origin: Origin, event: SourceEvent): Promise<void> {
  const stream = sourceStream(event.data.id);
  const expectedVersion = (await streamVersions(tx, [stream])).get(stream) ?? 0;
  await appendEvents(tx, origin, [{ stream, expectedVersion, events: [event] }]);
}

function noSuchSource(text: string): LedgerlineError {
  return notFound(`There is no source ${JSON.stringify(text)}.`, '"ledgerline source list" shows them.');
}

/** Gives the source that has the address: this one, unless there is another already. */
export async function recordSource(tx: Transaction, origin: Origin, source: Source): Promise<Source> {
  const known = (await loadSources(tx)).find((other) => addressOf(other) === addressOf(source));
  if (!known) await appendSourceEvent(tx, origin, { type: 'SourceAdded', data: source });
  return known ?? source;
}
