import { readFileSync } from 'node:fs';
import type { Installation } from './installation.fixture';

export interface Step {
  process: string;
  /** Whether this is how a sync begins. */
  opens: boolean;
  what: string;
}

/** Each process has an access token of its own, and each sync first asks for the list of tabs. */
export function sheetSteps({ google }: Installation): Step[] {
  return google.requests
    .all(({ service, id }) => service === 'sheets' && id !== '')
    .map(({ headers, call }) => ({
      process: headers.authorization ?? '',
      opens: call === 'spreadsheets.get',
      what: call,
    }));
}

/** Each sync first clears the staging folder. What helpers do inside that folder is no sync. */
export function deviceSteps({ deviceLog }: Installation): Step[] {
  return [...readFileSync(deviceLog, 'utf8').matchAll(/^(\d+) (.+)$/gm)]
    .map(([, process = '', what = '']) => ({ process, opens: what.endsWith('.parts'), what }))
    .filter(({ what }) => !what.includes('.parts/'));
}

/** The steps with which one process took over from another. Where one opens no sync, two were under way. */
export function handovers(steps: readonly Step[]): Step[] {
  return steps.filter(({ process }, at) => at > 0 && process !== steps[at - 1]?.process);
}
