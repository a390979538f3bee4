import { LedgerlineError } from '@ledgerline/domain';
import type { Actor } from '@ledgerline/domain';
import type { Library } from '../library';

export interface OpmlSummary {
  added: number;
  unchanged: number;
  /** One line for each outline that was left out. */
  skipped: string[];
}

export function importOpml(_library: Library, _actor: Actor, file: string): Promise<OpmlSummary> {
  return Promise.reject(new LedgerlineError('invalid', `${file} is OPML, which cannot be read yet.`));
}
