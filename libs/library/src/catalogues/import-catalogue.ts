import { LedgerlineError } from '@ledgerline/domain';
import type { Actor } from '@ledgerline/domain';
import type { Library } from '../library';

export interface CatalogueSummary {
  id: string;
  added: number;
  updated: number;
  unchanged: number;
  /** Tracks that the catalogue no longer lists. */
  missing: number;
  /** Tracks with no usable address, or listed twice. */
  skipped: number;
}

export function importCatalogue(_library: Library, _actor: Actor, file: string): Promise<CatalogueSummary> {
  return Promise.reject(new LedgerlineError('invalid', `${file} is a catalogue, which cannot be read yet.`));
}
