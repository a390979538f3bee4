import type { EventEnvelope } from '../envelope';
import { LedgerlineError } from '../errors';

export interface LocalSource {
  id: string;
  kind: 'local';
  name: string;
  /** Absolute, as it was given: links in it are not resolved. */
  root: string;
  /** Nothing writes to its files or moves them to the trash. */
  readOnly?: boolean;
}

export interface DriveSource {
  id: string;
  kind: 'drive';
  name: string;
  folderId: string;
  resourceKey?: string;
}

export type Source = LocalSource | DriveSource;

/** Each holds the whole source: as it now is, or as it was when it was removed. */
export type SourceEvent =
  | { type: 'SourceAdded'; data: Source }
  | { type: 'SourceChanged'; data: Source }
  | { type: 'SourceRemoved'; data: Source };

export function sourceStream(sourceId: string): string {
  return `source:${sourceId}`;
}

export function isSourceEvent(event: EventEnvelope): event is SourceEvent & EventEnvelope {
  return event.stream.startsWith(sourceStream(''));
}

/** What `source add` takes to name this source. */
export function addressOf(source: Source): string {
  return source.kind === 'local' ? source.root : `drive:${source.folderId}`;
}

export function isReadOnly(source: Source): boolean {
  return source.kind === 'local' && source.readOnly === true;
}

export function assertWritable(source: Source): void {
  if (!isReadOnly(source)) return;
  throw new LedgerlineError(
    'conflict',
    `The source "${source.name}" is read-only, so its files are left as they are. An admin can allow changes to the source.`,
    `"ledgerline source set ${source.id} --writable" does so.`,
  );
}
