import { CONCERN_KINDS, hasRole, lostWithSheet, quoted, type Caller, type Concern } from '@ledgerline/domain';
import { z } from 'zod';

const remedy = z.union([
  z.object({ label: z.string(), page: z.string().describe('A page under /admin/') }),
  z.object({
    label: z.string(),
    post: z.string().describe('The route to POST the body to'),
    body: z.record(z.string(), z.union([z.string(), z.boolean()])),
    warning: z.string().optional().describe('What a person should agree to first'),
  }),
]);
type Remedy = z.infer<typeof remedy>;

export const concern = z.object({
  id: z.string(),
  kind: z.enum(CONCERN_KINDS),
  severity: z.enum(['error', 'warning']),
  title: z.string(),
  detail: z.string(),
  remedies: z.array(remedy),
});
export type ConcernView = z.infer<typeof concern>;

const SYNC_SHEET: Remedy = { label: 'Sync again', post: '/api/sheet/sync', body: {} };

export function viewConcern(found: Concern, caller: Caller): ConcernView {
  const { id, kind, severity, title, detail } = found;
  return { id, kind, severity, title, detail, remedies: remediesFor(found, caller) };
}

/** The buttons that mend a concern, the likeliest first. */
function remediesFor(found: Concern, caller: Caller): Remedy[] {
  switch (found.kind) {
    case 'google-sign-in':
      return [{ label: 'Sign in to Google', page: 'google' }];
    case 'source-offline':
    case 'deletions-held': {
      const { sourceId, sourceName, mayHaveMoved } = found;
      const move = mayHaveMoved ? [{ label: 'It has moved', page: `sources?move=${sourceId}` }] : [];
      const scan = { label: 'Scan again', post: '/api/scans', body: { sourceId } };
      if (found.kind === 'source-offline') return [scan, ...move];
      const warning = `The tracks of ${quoted(sourceName)} whose files are not found will be hidden as missing. Their edits and ratings are kept, and they return when the files do.`;
      return [
        scan,
        { ...scan, label: 'They are really gone', body: { sourceId, allowEmpty: true }, warning },
        ...move,
      ];
    }
    case 'sheet-failing':
    case 'sheet-tab':
    case 'sheet-folder':
    case 'sheet-duplicates':
      return [SYNC_SHEET];
    case 'sheet-columns': {
      const warning = 'These columns stay unsynced, and are not reported again.';
      return [
        SYNC_SHEET,
        { label: 'It is meant to be so', post: '/api/sheet/ignore-columns', body: {}, warning },
      ];
    }
    case 'sheet-lost': {
      if (!hasRole(caller, 'admin')) return [SYNC_SHEET];
      const warning = `A new spreadsheet will be made and filled from the library. ${lostWithSheet(found.ownColumns)}`;
      const create = found.canCreate
        ? [{ label: 'Make a new Sheet', post: '/api/sheet', body: {}, warning }]
        : [];
      return [SYNC_SHEET, ...create, { label: 'Link another Sheet', page: 'sheet?replace' }];
    }
    case 'sheet-held':
      return [{ label: 'See before and after', page: 'sheet' }];
    case 'sheet-cells':
      return [{ label: 'See the cells', page: 'sheet' }];
    case 'sheet-conflicts':
      return [{ label: 'Review conflicts', page: 'sheet' }];
    case 'text-garbled':
      return [{ label: 'Review the text', page: 'upkeep?task=text' }];
    case 'successors-unclear':
      return [{ label: 'Review the songs', page: 'upkeep' }];
    case 'rows-held': {
      const warning =
        'The rows will be removed from the Sheet. Each can be put back from the list of removed rows.';
      return [{ label: 'Remove the rows', post: '/api/sheet/sync', body: { force: true }, warning }];
    }
    case 'device-failed':
      return [
        { label: 'Sync again', post: `/api/devices/${found.deviceId}/sync`, body: {} },
        { label: 'See the device', page: 'devices' },
      ];
    case 'device-held': {
      const warning = 'The tracks that are no longer selected will be taken off the device.';
      return [
        { label: 'See the device', page: 'devices' },
        { label: 'Remove them', post: `/api/devices/${found.deviceId}/sync`, body: {}, warning },
      ];
    }
    case 'backup-failed':
      return [
        { label: 'Back up now', post: '/api/backups', body: {} },
        { label: 'Choose another folder', page: 'settings' },
      ];
    case 'job-failed':
      return [
        { label: 'Retry', post: `/api/jobs/${found.jobId}/retry`, body: {} },
        { label: 'Dismiss', post: `/api/jobs/${found.jobId}/dismiss`, body: {} },
      ];
    case 'no-worker':
    case 'queue-down':
      return [{ label: 'See the queues', page: 'jobs' }];
  }
}
