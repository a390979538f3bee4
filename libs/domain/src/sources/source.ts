import type { EventEnvelope } from '../envelope';
import { conflict } from '../errors';
import { parseDriveFolder } from '../google/links';
import { counted, quoted } from '../text';

export interface LocalSource {
  id: string;
  kind: 'local';
  name: string;
  /** Absolute, as it was given: links in it are not resolved. */
  root: string;
  /** Nothing writes to its files or moves them to the trash. */
  readOnly?: boolean;
  /** What scans skip, in the syntax of `.gitignore`. */
  ignore?: string[];
}

export interface DriveSource {
  id: string;
  kind: 'drive';
  name: string;
  folderId: string;
  resourceKey?: string;
  ignore?: string[];
}

export type Source = LocalSource | DriveSource;
export type SourceKind = Source['kind'];
export type SourceOf<Kind extends SourceKind> = Extract<Source, { kind: Kind }>;

interface Addressing<One extends Source> {
  addressOf(source: One): string;
  /** The address that a text means, spelt as `addressOf` gives it. Null for a text that is not of this kind. */
  parse?(text: string): string | null;
}

/** Kinds are asked in this order. Drive comes last, as it refuses every link but its own. */
const ADDRESSING: { [Kind in SourceKind]: Addressing<SourceOf<Kind>> } = {
  local: { addressOf: ({ root }) => root },
  drive: {
    addressOf: ({ folderId }) => `drive:${folderId}`,
    parse(text) {
      const folder = parseDriveFolder(text);
      return folder && `drive:${folder.id}`;
    },
  },
};

export const SOURCE_KINDS = Object.keys(ADDRESSING) as SourceKind[];

/** What `source add` takes to name this source. */
export function addressOf(source: Source): string {
  const addressing: Addressing<Source> = ADDRESSING[source.kind];
  return addressing.addressOf(source);
}

/** Null for a path or a name. */
export function parseRemoteAddress(text: string): { kind: SourceKind; address: string } | null {
  for (const kind of SOURCE_KINDS) {
    const address = ADDRESSING[kind].parse?.(text);
    if (address) return { kind, address };
  }
  return null;
}

/** The source's folder on this machine, if it has one. */
export function rootOf(source: Source | undefined): string | undefined {
  return source?.kind === 'local' ? source.root : undefined;
}

/** Each look at a remote source costs a request, which an outage can fail. */
export function isRemote(source: Source): boolean {
  return rootOf(source) === undefined;
}

export function localSourcesOf(sources: readonly Source[]): LocalSource[] {
  return sources.filter((source) => source.kind === 'local');
}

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

export function isReadOnly(source: Source): boolean {
  return 'readOnly' in source && source.readOnly === true;
}

export function assertWritable(source: Source): void {
  if (!isReadOnly(source)) return;
  throw conflict(
    `The source "${source.name}" is read-only, so its files are left as they are. An admin can allow changes to the source.`,
    `"ledgerline source set ${source.id} --writable" does so.`,
  );
}

/** What removing a source does to its tracks. `around` names the source that holds its folder, if one does. */
export function describeRemoval(tracks: number, around: string | undefined): string {
  const fate =
    around === undefined
      ? `Every member loses its ${counted(tracks, 'track')}. Add the folder again to get them back, with their edits, ratings, plays and playlist places.`
      : `${quoted(around)} holds its folder, and takes over its ${counted(tracks, 'track')}. Only members who have that source will see them.`;
  return `${fate} The files stay where they are.`;
}
