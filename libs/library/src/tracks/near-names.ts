import { nearNames, onlyWordsIn, parseQuery, type NearName } from '@ledgerline/domain';
import { namesToCompare } from '@ledgerline/store';
import { forListeners } from '../use-case';
import { searchOf } from './track-filter';

const MOST_WORDS = 12;

/** The names in the caller's sources that a query of plain words may have been meant for. */
export const findNearNames = forListeners(async ({ store }, caller, query: string): Promise<NearName[]> => {
  const words = onlyWordsIn(parseQuery(query)).flatMap((word) => word.split(' '));
  if (words.length === 0 || words.length > MOST_WORDS) return [];
  return nearNames(words, await namesToCompare(store, await searchOf(store, caller.id, {}), words));
});
