import { conflict } from '@ledgerline/domain';
import {
  ignoreColumns,
  listSheetPeople,
  LONGEST_LAG_SECONDS,
  selfTestSheet,
  shareSheet,
  unshareSheet,
} from '@ledgerline/sheet';
import type { SelfTestOptions, SelfTestReport, SheetPerson } from '@ledgerline/sheet';
import { action } from '../command-context';
import { count, tell } from '../terminal/output';
import { table } from '../terminal/table';

export const share = action(async ({ library, caller, answer }, emails: string[]) => {
  const people = emails.length > 0 ? shareSheet(library, caller, emails) : listSheetPeople(library, caller);
  await answer(await people, describePeople);
});

export const unshare = action(async ({ library, caller, answer }, emails: string[]) => {
  await answer(await unshareSheet(library, caller, emails), describePeople);
});

export const ignore = action(async ({ library, caller, answer }) => {
  await answer(await ignoreColumns(library, caller), ({ ignored }) => [
    `Ignoring ${count(ignored, 'column')}.`,
  ]);
});

export const selfTest = action(async ({ library, caller, answer, json }, options: SelfTestOptions) => {
  if (!json)
    tell(`Testing. It waits up to ${count(options.waitSeconds ?? LONGEST_LAG_SECONDS, 'second')} for Drive…`);
  const report = await selfTestSheet(library, caller, options);
  await answer(report, describeSelfTest);
  if (!report.ok)
    throw conflict('Google does not behave as a sync assumes. Follow the advice in the report.');
});

function describePeople(people: readonly SheetPerson[]): string[] {
  return [
    ...table(
      ['WHO', 'ACCESS'],
      people.map(({ name, access }) => [name, access]),
    ),
  ];
}

function describeSelfTest({ checks, leftBehind }: SelfTestReport): string[] {
  return [
    ...checks.map(({ outcome, assumption, detail }) =>
      `${outcome.padEnd(8)} ${assumption}. ${detail ?? ''}`.trimEnd(),
    ),
    ...(leftBehind
      ? [`The scratch spreadsheet could not be tidied up, so delete it yourself: ${leftBehind}`]
      : []),
  ];
}
