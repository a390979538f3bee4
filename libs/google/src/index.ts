export type { DriveRef } from '@ledgerline/domain';
export type { DriveChange, DriveChanges, WatchChannel, WatchRequest } from './drive/changes';
export type { DriveRange, DriveStream } from './drive/downloads';
export type { DriveClient } from './drive/drive-client';
export { FOLDER_MIME_TYPE, SHORTCUT_MIME_TYPE, SPREADSHEET_MIME_TYPE } from './drive/drive-file';
export type { DriveFile } from './drive/drive-file';
export type { FolderRef } from './drive/listing';
export * from './google';
export * from './google-error';
export { DEFAULT_QUOTAS } from './options';
export type { ConnectionOptions, GoogleOptions, Quotas } from './options';
export * from './sheets/a1';
export type { ReadOptions, SheetsClient } from './sheets/sheets-client';
export {
  cellData,
  MAX_CELL_LENGTH,
  MAX_REQUEST_BYTES,
  MAX_TAB_TITLE_LENGTH,
  spreadsheetLink,
} from './sheets/spreadsheet';
export type * from './sheets/spreadsheet';
export * from './sign-in/consent';
export * from './sign-in/credentials';
export { GOOGLE_SCOPES } from './sign-in/scopes';
export type { GrantedScopes } from './sign-in/scopes';
