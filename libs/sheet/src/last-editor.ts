import type { TrackEvent } from '@ledgerline/domain';
import { readState } from './sheet-state';
import type { SyncContext } from './sync-context';

/** The Google account to name for the edits of this reading, if Drive's word can be about them. */
export async function lastEditor({ store, spreadsheet, report }: SyncContext): Promise<string | undefined> {
  const change = spreadsheet.lastChange;
  // While the version lags, Drive still names whoever made the change before.
  if (!change || change.version === (await readState(store, 'sheet.lastSync'))?.version) return undefined;
  const hasWritten = report.rowsAdded.size + report.rowsUpdated.size + report.rowsRemoved.size > 0;
  return change.isSignedIn && hasWritten ? undefined : change.account;
}

export function naming(googleAccount: string | undefined, events: TrackEvent[]): TrackEvent[] {
  return events.map((event) =>
    googleAccount && event.type === 'MetadataEdited'
      ? { ...event, data: { ...event.data, googleAccount } }
      : event,
  );
}
