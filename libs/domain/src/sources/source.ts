import type { LibraryEvent, Recorded } from '../events/event';

export interface LocalSource {
  id: string;
  kind: 'local';
  name: string;
  /** Absolute, as it was given: links in it are not resolved. */
  root: string;
}

export interface DriveSource {
  id: string;
  kind: 'drive';
  name: string;
  folderId: string;
  resourceKey?: string;
}

export type Source = LocalSource | DriveSource;

export type SourceEvent = { type: 'SourceAdded'; data: Source };

export function sourceStream(sourceId: string): string {
  return `source:${sourceId}`;
}

export function isSourceEvent(event: Recorded<LibraryEvent>): event is Recorded<SourceEvent> {
  return event.stream.startsWith(sourceStream(''));
}

/** What `source add` takes to name this source. */
export function addressOf(source: Source): string {
  return source.kind === 'local' ? source.root : `drive:${source.folderId}`;
}
