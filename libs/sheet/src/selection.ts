import { LedgerlineError } from '@ledgerline/domain';

/** Some items by their ids, or all of them. */
export type Selection = readonly string[] | 'all';

/** The selected items, in their own order. One unknown id refuses the whole selection. */
export function select<Item extends { id: string }>(
  items: readonly Item[],
  selection: Selection,
  unknownItem: (quotedId: string) => LedgerlineError,
): Item[] {
  if (selection === 'all') return [...items];
  const wanted = new Set(selection.map((id) => id.trim()));
  const selected = items.filter((item) => wanted.delete(item.id));
  const [unknown] = wanted;
  if (unknown !== undefined) throw unknownItem(JSON.stringify(unknown.slice(0, 100)));
  return selected;
}
