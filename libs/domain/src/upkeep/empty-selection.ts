import type { Condition, Selection } from '../query/query';
import { fold } from '../text/text';

/** Whether a query leaves nothing out, as one does that a script built from an unset variable. */
export function selectsEverything({ condition, limit }: Selection): boolean {
  return limit === undefined && asksNothing(condition);
}

function asksNothing(condition: Condition): boolean {
  if (condition.kind === 'all') return condition.of.every(asksNothing);
  if (condition.kind === 'any') return condition.of.some(asksNothing);
  return (
    condition.kind === 'text' && !['equals', 'names'].includes(condition.match) && fold(condition.text) === ''
  );
}
