import { setTimeout as sleep } from 'node:timers/promises';
import {
  conflict,
  counted,
  derivedTabId,
  DRIVE_LAG_MS,
  invalid,
  newId,
  parseSpreadsheetId,
  TRACK_HEADER,
} from '@ledgerline/domain';
import { GoogleError, spreadsheetLink, type Google } from '@ledgerline/google';
import { forAdmins } from '@ledgerline/library';
import { CHECKS, firstDifference, type Scratch } from './self-test-checks';
import { newTabSize } from './set-up-tabs';
import { linkedSpreadsheet } from './sheet-state';
import { Spreadsheet } from './spreadsheet';

export const CHECK_OUTCOMES = ['passed', 'failed', 'unknown'] as const;
export const LONGEST_LAG_SECONDS = DRIVE_LAG_MS / 1000;

export interface CheckResult {
  name: string;
  assumption: string;
  outcome: (typeof CHECK_OUTCOMES)[number];
  detail: string | null;
}

export interface SelfTestReport {
  /** False if a check failed. */
  ok: boolean;
  checks: CheckResult[];
  /** The link of a scratch spreadsheet that could not be tidied up. */
  leftBehind: string | null;
}

export interface SelfTestOptions {
  /** A spreadsheet to add scratch tabs to. Without it, a new one is made, and trashed afterwards. */
  address?: string;
  /** How long to wait for Drive to tell of a change. */
  waitSeconds?: number;
  signal?: AbortSignal;
}

const ASK_EVERY_UNITS = 3;

/** Tries what a sync assumes of Google, in tabs of its own. It touches neither the library nor the linked Sheet. */
export const selfTestSheet = forAdmins(
  async (
    library,
    _caller,
    { address, waitSeconds = LONGEST_LAG_SECONDS, signal }: SelfTestOptions = {},
  ): Promise<SelfTestReport> => {
    const given = address === undefined ? undefined : parseSpreadsheetId(address);
    if (given === (await linkedSpreadsheet(library.store)))
      throw conflict('That is the linked Sheet. Give an empty spreadsheet that you can spare.');
    const google = await library.google.connect();
    const spreadsheet = new Spreadsheet(google, given ?? (await createScratch(google, signal)), signal);
    const run = newId();
    const tabs = CHECKS.map((check) => {
      const id = derivedTabId(`${run} ${check.name}`);
      return { check, id, title: `selftest ${check.name} ${id}` };
    });

    const before = await spreadsheet.version();
    const checks: CheckResult[] = [];
    let isTidy: boolean;
    try {
      const gridProperties = newTabSize(TRACK_HEADER);
      await spreadsheet.update(
        tabs.map(({ id, title }) => ({ addSheet: { properties: { sheetId: id, title, gridProperties } } })),
      );
      const pauseMs = ASK_EVERY_UNITS * library.config.retryBaseMs;
      const lag = await measureLag(spreadsheet, before, waitSeconds, () =>
        sleep(pauseMs, undefined, { signal }),
      );
      for (const { check, ...tab } of tabs)
        checks.push(await runCheck(check, { ...tab, spreadsheet, sheets: google.sheets }));
      checks.push(lag);
    } finally {
      const tidying = given
        ? google.sheets.batchUpdate(
            given,
            tabs.map(({ id }) => ({ deleteSheet: { sheetId: id } })),
          )
        : google.drive.setTrashed({ id: spreadsheet.id }, true);
      isTidy = await tidying.then(
        () => true,
        () => false,
      );
    }
    return {
      ok: checks.every(({ outcome }) => outcome !== 'failed'),
      checks,
      leftBehind: isTidy ? null : spreadsheetLink(spreadsheet.id),
    };
  },
);

async function createScratch({ sheets, serviceAccount }: Google, signal?: AbortSignal): Promise<string> {
  if (!serviceAccount) return (await sheets.create('Ledgerline self-test', [], signal)).spreadsheetId;
  throw invalid(
    `A service account cannot create a spreadsheet. Make an empty one, share it with ${serviceAccount} as an editor, and give its link.`,
    '"ledgerline sheet selftest" takes the link.',
  );
}

async function runCheck(check: (typeof CHECKS)[number], scratch: Scratch): Promise<CheckResult> {
  const { name, assumption, advice } = check;
  try {
    const expected = await check.act(scratch);
    const [tab] = await scratch.spreadsheet.readDisplayed([scratch]);
    const difference = firstDifference(expected, tab?.grid ?? []);
    return {
      name,
      assumption,
      outcome: difference ? 'failed' : 'passed',
      detail: difference && `${difference} ${advice}`,
    };
  } catch (error) {
    if (!(error instanceof GoogleError) || error.fault === 'cancelled') throw error;
    return { name, assumption, outcome: 'unknown', detail: error.message };
  }
}

/** It times a change made through the API. A person's typing may take longer. */
async function measureLag(
  spreadsheet: Spreadsheet,
  before: string | null,
  waitSeconds: number,
  pause: () => Promise<void>,
): Promise<CheckResult> {
  const check = {
    name: 'lag',
    assumption: `Drive tells of a change within ${LONGEST_LAG_SECONDS / 60} minutes`,
  };
  for (const start = Date.now(); ; await pause()) {
    const seconds = Math.floor((Date.now() - start) / 1000);
    const took = counted(seconds, 'second');
    if ((await spreadsheet.version()) !== before)
      return { ...check, outcome: 'passed', detail: `It took ${took}.` };
    if (seconds >= LONGEST_LAG_SECONDS)
      return {
        ...check,
        outcome: 'failed',
        detail: `It had not after ${took}. Sync by hand after editing the Sheet.`,
      };
    if (seconds >= waitSeconds)
      return {
        ...check,
        outcome: 'unknown',
        detail: `It had not after ${took}, when the test stopped waiting.`,
      };
  }
}
