import { LedgerlineError } from '@ledgerline/domain';

/** Gives a refusal back as a value, for a list that goes on past one bad item. Any other failure is thrown. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | LedgerlineError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof LedgerlineError) return error;
    throw error;
  }
}

/** What could be read, and a line for each file that could not. */
export interface ReadableItems<Item> {
  items: Item[];
  unreadable: string[];
}

export function sortOut<Item>(outcomes: readonly (Item | LedgerlineError | null)[]): ReadableItems<Item> {
  const result: ReadableItems<Item> = { items: [], unreadable: [] };
  for (const outcome of outcomes) {
    if (outcome instanceof LedgerlineError) result.unreadable.push(outcome.message);
    else if (outcome !== null) result.items.push(outcome);
  }
  return result;
}
