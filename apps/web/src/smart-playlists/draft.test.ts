import { parseQuery } from '@ledgerline/domain';
import { conditionOf, groupOf, newRule } from './draft';
import { operatorsOf, RULE_FIELDS } from './rule-fields';

const SAMPLES = { text: 'blue', number: '2.5', date: '2020-02-29' };

test('every rule that the menus offer is shown again as it was made', () => {
  for (const field of Object.keys(RULE_FIELDS)) {
    const parts = operatorsOf(field).map(({ label, input }) => ({
      field,
      operator: label,
      value: SAMPLES[input?.type] ?? '',
    }));
    for (const match of ['all', 'any', 'none'])
      expect(groupOf(conditionOf({ match, parts }))).toEqual({ match, parts });
  }
});

test.each([
  'moon -live',
  'genre=jazz OR (rating>=4 AND plays:0)',
  '-(genre:pop year:1999) title.exact:Blue title.rhythmbox:blue',
  'added:2026-01 played:36h duration>3:30 size>=10mb folder:music/live',
  'title:" padded " -()',
])('opening and saving %s changes nothing', (query) => {
  const condition = parseQuery(query);
  expect(conditionOf(groupOf(condition))).toEqual(condition);
});

test('a bare word stays one line, and a rule that is not filled in is left out', () => {
  expect(groupOf(parseQuery('moon')).parts).toEqual([{ field: 'query', operator: '', value: 'moon' }]);
  expect(conditionOf({ match: 'any', parts: [newRule('year')] })).toEqual({ kind: 'all', of: [] });
});

test.each(['moon sort:-year', 'limit:5'])('the search words %s are refused, not cut short', (value) => {
  expect(() => conditionOf({ match: 'all', parts: [{ field: 'query', operator: '', value }] })).toThrow(
    'below the rules',
  );
});
