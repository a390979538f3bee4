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
  parseRemoteAddress,
  sourceStream,
} from '@ledgerline/domain';
import type { Origin, Source, SourceEvent } from '@ledgerline/domain';
import { forAdmins, locateByName, locateLocal, type LeaseOptions, type Library } from '@ledgerline/library';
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

/** A Drive folder keeps its id, so its stream goes on when it is removed and added again. */
export async function appendSourceEvent(tx: Transaction, origin: Origin, event: SourceEvent): Promise<void> {
  const stream = sourceStream(event.data.id);
  const expectedVersion = (await streamVersions(tx, [stream])).get(stream) ?? 0;
  await appendEvents(tx, origin, [{ stream, expectedVersion, events: [event] }]);
}

function noSuchSource(text: string): LedgerlineError {
  return notFound(`There is no source ${JSON.stringify(text)}.`, '"ledgerline source list" shows them.');
}

export interface AddedSource {
  source: Source;
  /** False when the folder already is a source, or lies inside one. */
  isNew: boolean;
}

/** Adds an absolute local folder, a Drive link or `drive:ID`, once it is seen to exist. It does not scan. */
export const addSource = forAdmins(
  async (
    library,
    caller,
    address: string,
    { readOnly = false }: LeaseOptions & { readOnly?: boolean } = {},
  ): Promise<AddedSource> => {
    const checked = await checkSource(library, address);
    const source = readOnly ? withReadOnly(checked, true) : checked;
    return library.store.write(async (tx) => {
      const added = await recordSource(tx, newBatch(actorOf(caller)), source);
      if (!readOnly || isReadOnly(added.source)) return added;
      throw conflict(
        `That folder is already covered by "${added.source.name}", which is not read-only. Make that source read-only instead.`,
        `"ledgerline source set ${added.source.id} --read-only" does so.`,
      );
    });
  },
);

/** The source that an address names, whether or not the library has it. Changes nothing. */
export function checkSource(library: Library, address: string): Promise<Source> {
  return driverOf(parseRemoteAddress(address) ?? { kind: 'local' }).check(library, address);
}

export async function recordSource(tx: Transaction, origin: Origin, source: Source): Promise<AddedSource> {
  const known = (await loadSources(tx)).find((other) => addressOf(other) === addressOf(source));
  if (known) return { source: known, isNew: false };
  await appendSourceEvent(tx, origin, { type: 'SourceAdded', data: source });
  return { source, isNew: true };
}
