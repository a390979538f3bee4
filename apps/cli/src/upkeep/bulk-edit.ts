import { fieldsOf, type FieldValue } from '@ledgerline/domain';
import { bulkEdit, type BulkEditOutcome } from '@ledgerline/library';
import { action } from '../command-context';
import { count } from '../terminal/output';
import { table } from '../terminal/table';
import { queryOfWords } from '../tracks/typed-query';

export interface BulkEditFlags {
  set: [field: string, value: string][];
  id?: string[];
  everything?: boolean;
  all?: boolean;
  dryRun?: boolean;
}

export const editMany = action(
  async ({ library, caller, answer }, words: readonly string[], flags: BulkEditFlags) => {
    const outcome = await bulkEdit(library, caller, {
      query: queryOfWords(words),
      ids: flags.id,
      everything: flags.everything,
      includeMissing: flags.all,
      fields: Object.fromEntries(flags.set),
      dryRun: flags.dryRun,
    });
    await answer(outcome, describe);
  },
);

function describe({ matched, changed, batch, tracks }: BulkEditOutcome): string[] {
  if (matched === 0) return ['No track matches.'];
  if (changed === 0) return [`Nothing to change: ${count(matched, 'track')} already had those values.`];
  const shown = (value: FieldValue | undefined): string => String(value ?? '(blank)');
  const rows = tracks.flatMap(({ id, artist, title, previous, changes }) =>
    fieldsOf(changes).map((field) => [
      id,
      artist,
      title,
      field,
      shown(previous[field]),
      shown(changes[field]),
    ]),
  );
  const extent = `${changed.toLocaleString('en')} of ${count(matched, 'track')}`;
  return [
    ...table(['ID', 'ARTIST', 'TITLE', 'FIELD', 'OLD', 'NEW'], rows),
    batch === null
      ? `Would change ${extent}. Leave out --dry-run to do it.`
      : `Changed ${extent}. To take it back: ledgerline undo ${batch}`,
  ];
}
