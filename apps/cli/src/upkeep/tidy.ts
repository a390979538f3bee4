import { unique } from '@ledgerline/domain';
import { applyProposals, dismissProposals, listProposals } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { count } from '../terminal/output';

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listProposals(library, caller), (proposals) =>
    proposals.length === 0
      ? ['Nothing is proposed.']
      : [
          ...proposals.flatMap(({ id, summary, changes }) => [
            `${id}  ${summary}`,
            ...unique(changes.map(({ field, from, to }) => `    ${field}: ${from} → ${to}`)),
          ]),
          '"ledgerline tidy apply ID" makes the changes, and "ledgerline tidy dismiss ID" keeps the text as it is.',
        ],
  );
});

export const apply = action(async ({ library, caller, answer }, ids: readonly string[]) => {
  await answer(await applyProposals(library, caller, ids), ({ changed, batch }) => [
    `Changed ${count(changed, 'track')}.${batch ? ` "ledgerline undo ${batch}" reverses it.` : ''}`,
  ]);
});

export const dismiss = action(async ({ library, caller, answer }, ids: readonly string[]) => {
  await answer(await dismissProposals(library, caller, ids), () => [
    `Dismissed ${count(unique(ids).length, 'proposal')}.`,
  ]);
});
