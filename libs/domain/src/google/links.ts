import { invalid, LedgerlineError } from '../errors';

/** A Drive file or folder. Some items that are shared by link open only with their resource key. */
export interface DriveRef {
  id: string;
  resourceKey?: string;
}

const ID = /^[\w-]{1,200}$/;
const DRIVE_PREFIX = /^drive:/i;
const HAS_SCHEME = /^(?:[a-z][a-z0-9+.-]+:\/\/|https?:)/i;
const GOOGLE_HOST = /^(?:drive|docs)\.google\.com\//i;
const ACCOUNT_PARTS = /\/(?:u\/\d+|a\/[^/]+\.[^/]+)(?=\/)/g;
const COPY_FOLDER_LINK = 'Open the folder in Drive and copy its address, or write drive:ID.';
const COPY_SHEET_LINK = 'Open the spreadsheet and copy its address.';

/** The folder that `drive:ID` or a Drive link names, or null for text that is a local path. */
export function parseDriveFolder(input: string): DriveRef | null {
  const text = unwrap(input);
  if (DRIVE_PREFIX.test(text)) {
    const rest = text.replace(DRIVE_PREFIX, '').trim();
    if (isLink(rest)) return parseDriveFolder(rest);
    const [id = '', query] = rest.split('?');
    if (ID.test(id)) return withResourceKey(id, new URLSearchParams(query), text);
    throw refusal(text, `holds no Drive folder id. ${COPY_FOLDER_LINK}`);
  }
  if (!isLink(text)) return null;

  const url = googleUrl(text);
  if (!url) throw refusal(text, `is not a Google Drive link. ${COPY_FOLDER_LINK}`);
  const path = pathOf(url);
  if (path.startsWith('/spreadsheets/')) {
    const hint = 'Use "ledgerline sheet link" for it.';
    throw refusal(text, 'is a spreadsheet, not a folder. Link it as the Sheet.', hint);
  }
  if (/^\/(?:\w+\/d\/|uc$)/.test(path)) throw refusal(text, `is a file, not a folder. ${COPY_FOLDER_LINK}`);
  const id = folderIdOf(path, url);
  if (id === null || !ID.test(id)) throw refusal(text, `does not name a Drive folder. ${COPY_FOLDER_LINK}`);
  return withResourceKey(id, url.searchParams, text);
}

/** The id in a spreadsheet's link, or the id itself. */
export function parseSpreadsheetId(input: string): string {
  const text = unwrap(input);
  if (ID.test(text)) return text;
  const url = isLink(text) ? googleUrl(text) : null;
  if (!url) throw refusal(text, `is neither a spreadsheet's id nor its link. ${COPY_SHEET_LINK}`);
  const path = pathOf(url);
  if (path.startsWith('/spreadsheets/d/e/')) {
    throw refusal(text, `is a published copy, which cannot be edited. ${COPY_SHEET_LINK}`);
  }
  const id =
    /^\/(?:spreadsheets|file)\/d\/([^/]+)/.exec(path)?.[1] ??
    (path === '/open' ? url.searchParams.get('id') : null) ??
    (path === '/spreadsheet/ccc' ? url.searchParams.get('key') : null);
  if (id !== null && ID.test(id)) return id;
  throw refusal(text, `does not name a spreadsheet. ${COPY_SHEET_LINK}`);
}

function folderIdOf(path: string, url: URL): string | null {
  if (path === '/drive/my-drive') return 'root';
  if (/^\/(?:open|folderview|embeddedfolderview)$/.test(path)) return url.searchParams.get('id');
  // Older links list the whole chain of folders, some after a hash. The last one is meant.
  const chain = /\/folders\/(.+)$/.exec(path) ?? /^#folders\/(.+)$/.exec(url.hash);
  const parts = chain?.[1]?.split('/').filter((part) => !['edit', 'view'].includes(part));
  return parts?.at(-1) ?? null;
}

function withResourceKey(id: string, query: URLSearchParams, text: string): DriveRef {
  const resourceKey = query.get('resourcekey') ?? query.get('resourceKey');
  if (!resourceKey) return { id };
  if (ID.test(resourceKey)) return { id, resourceKey };
  throw refusal(text, `has a damaged resource key. ${COPY_FOLDER_LINK}`);
}

/** Mail and chat programs put brackets or quotes around a link. */
function unwrap(text: string): string {
  return text.trim().replace(/^[<"'](.*)[>"']$/, '$1');
}

function isLink(text: string): boolean {
  return HAS_SCHEME.test(text) || GOOGLE_HOST.test(text);
}

function googleUrl(text: string): URL | null {
  const address = HAS_SCHEME.test(text) ? text : `https://${text}`;
  if (!URL.canParse(address)) return null;
  const url = new URL(address);
  return /^https?:$/.test(url.protocol) && GOOGLE_HOST.test(`${url.hostname}/`) ? url : null;
}

function pathOf(url: URL): string {
  return url.pathname.replace(ACCOUNT_PARTS, '').replace(/\/$/, '');
}

function refusal(text: string, problem: string, hint?: string): LedgerlineError {
  return invalid(`${JSON.stringify(text.slice(0, 200))} ${problem}`, hint);
}
