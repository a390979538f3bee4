import { actorOf, addressOf, conflict, isReadOnly, newBatch, parseRemoteAddress } from '@ledgerline/domain';
import type { Origin, Source } from '@ledgerline/domain';
import { useCase } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { loadSources } from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';
import { driverOf } from '../drivers';
import { appendSourceEvent, withReadOnly } from './change-source';

export interface AddedSource {
  source: Source;
  /** False when the folder already is a source, or lies inside one. */
  isNew: boolean;
}

/** Adds an absolute local folder, a Drive link or `drive:ID`, once it is seen to exist. It does not scan. */
export const addSource = useCase(
  'admin',
  async (
    library,
    caller,
    address: string,
    { readOnly = false }: { readOnly?: boolean } = {},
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
