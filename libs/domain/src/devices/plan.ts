import { mayBeOneEdition, type EditionMarks } from '../albums/namesakes';
import { groupBy } from '../collections';
import type { Metadata } from '../tracks/metadata';
import { nameKey, PathAllocator, type WantedPath } from './file-names';
import type { ManifestFile } from './manifest';

const SAME_LENGTH_MS = 3000;

export type Song = Partial<
  Pick<Metadata, 'title' | 'artist' | 'album' | 'trackNumber' | 'discNumber' | 'durationMs'>
> & {
  /** Absent for a song that someone else put there, which stands for any edition. */
  edition?: EditionMarks;
  /** Its codec, and what its album's name gains on a device, which tell editions apart whose tags agree. */
  shelf?: { codec: string | undefined; label: string };
};

/** What is on a device, by path under it. Links are not followed. */
export interface DeviceContents {
  folders: readonly string[];
  /** The size of each regular file, and null for anything else. */
  files: ReadonlyMap<string, number | null>;
}

/** A file of the manifest that is still there. One that is not `intact` was changed or cut short since. */
export interface OwnFile extends ManifestFile {
  intact: boolean;
}

export interface WantedTrack extends Pick<ManifestFile, 'id' | 'content' | 'tags' | 'cover'> {
  action: 'copy' | 'transcode';
  path: WantedPath;
  song: Song;
  estimatedBytes: number;
}

export interface PlanFacts {
  tracks: readonly WantedTrack[];
  playlists: readonly { id: string; path: WantedPath }[];
  /** Selected tracks that cannot be written now. The copies that they have stay. */
  keptIds: ReadonlySet<string>;
  contents: DeviceContents;
  own: readonly OwnFile[];
  /** Songs on the device that someone else put there. */
  foreignSongs: readonly (Song & { path: string })[];
  fat: boolean;
}

export interface DeviceTransfer extends Pick<ManifestFile, 'id' | 'path' | 'content' | 'tags' | 'cover'> {
  action: WantedTrack['action'] | 'retag';
  /** The file that it takes the place of, which stays until the new one is whole. */
  replaces: OwnFile | null;
  estimatedBytes: number;
}

export interface DevicePlan {
  removals: OwnFile[];
  renames: { file: OwnFile; path: string }[];
  transfers: DeviceTransfer[];
  unchanged: number;
  /** What each duplicate is skipped in favour of: another selected track, or a file that someone else put there. */
  duplicates: Map<string, { id: string } | { path: string }>;
  playlistPaths: Map<string, string>;
}

/** Only what the listing shows as a regular file counts, so no entry can reach through a link. */
export function ownFilesOf(entries: readonly ManifestFile[], { files }: DeviceContents): OwnFile[] {
  const listed = new Set(entries.map((entry) => entry.path));
  // Some systems list a name in another case or Unicode form than it was written in.
  const respelt = new Map(
    [...files.keys()].flatMap((path) => (listed.has(path) ? [] : [[nameKey(path), path]])),
  );
  const own = new Map<string, OwnFile>();
  for (const entry of entries) {
    const path = files.has(entry.path) ? entry.path : respelt.get(nameKey(entry.path));
    const size = path === undefined ? undefined : files.get(path);
    if (path === undefined || typeof size !== 'number') continue;
    const intact = size === entry.size || entry.content === '';
    if (intact || path === entry.path) own.set(path, { ...entry, path, intact });
  }
  return [...own.values()];
}

/** What brings a device up to date. It removes and overwrites only files of the manifest. */
export function planDeviceSync(facts: PlanFacts): DevicePlan {
  const { contents, own, keptIds } = facts;
  const copies = groupBy(own, (file) => file.id);
  const duplicates = findDuplicates(facts, (id) => copies.has(id));
  const tracks = facts.tracks.filter((track) => !duplicates.has(track.id));
  const current = new Map(
    [...tracks, ...facts.playlists].map((one) => [one.id, bestCopy(one, copies.get(one.id))]),
  );
  const removals = own.filter(
    (file) => file.intact && current.get(file.id) !== file && !keptIds.has(file.id),
  );
  const freed = new Set(removals.map((file) => file.path));
  const staying = [...contents.files.keys()].filter((path) => !freed.has(path));
  const paths = new PathAllocator(contents.folders, staying, facts.fat);

  const plan: DevicePlan = {
    removals,
    renames: [],
    transfers: [],
    unchanged: 0,
    duplicates,
    playlistPaths: new Map(),
  };
  for (const { id, content, tags, cover, action, estimatedBytes, path: wanted } of tracks) {
    const file = current.get(id) ?? null;
    const path = paths.allocate(wanted, file?.path);
    const transfer = { id, path, content, tags, cover, replaces: file };
    if (!file?.intact || file.content !== content)
      plan.transfers.push({ ...transfer, action, estimatedBytes });
    else if (file.tags !== tags)
      plan.transfers.push({ ...transfer, action: 'retag', estimatedBytes: file.size });
    else if (nameKey(path) !== nameKey(file.path)) plan.renames.push({ file, path });
    else plan.unchanged++;
  }
  for (const { id, path } of facts.playlists)
    plan.playlistPaths.set(id, paths.allocate(path, current.get(id)?.path));
  return plan;
}

/** The room that a plan takes, less what it frees. Each file fills whole blocks. */
export function bytesNeeded({ transfers, removals }: DevicePlan, blockSize: number): number {
  const onDisk = (bytes: number): number => Math.ceil(bytes / blockSize) * blockSize;
  const growth = transfers.reduce(
    (sum, { estimatedBytes, replaces }) => sum + onDisk(estimatedBytes) - onDisk(replaces?.size ?? 0),
    0,
  );
  return Math.max(0, growth - removals.reduce((sum, file) => sum + onDisk(file.size), 0));
}

/** Whether a plan takes most of the tracks off a device, as a slip in a selection or in the library would. */
export function removesMostTracks({ removals }: DevicePlan, own: readonly OwnFile[]): boolean {
  const removed = countTracks(removals);
  return removed > 1 && removed > countTracks(own) / 2;
}

export function countTracks(files: readonly OwnFile[]): number {
  return files.filter(({ kind }) => kind === 'track').length;
}

/** A track has two copies if a sync was killed after writing the new file and before removing the old. */
function bestCopy(
  wanted: { id: string } | WantedTrack,
  copies: readonly OwnFile[] = [],
): OwnFile | undefined {
  const fit = (file: OwnFile): number =>
    Number(file.intact) * 4 +
    ('content' in wanted
      ? Number(file.content === wanted.content) * 2 + Number(file.tags === wanted.tags)
      : 0);
  return copies.toSorted((a, b) => fit(a) - fit(b)).at(-1);
}

/** A track that is on the device already is never the duplicate. */
function findDuplicates(
  { tracks, foreignSongs }: PlanFacts,
  isOnDevice: (id: string) => boolean,
): DevicePlan['duplicates'] {
  type Original = { song: Song; by: { id: string } | { path: string }; standsFor?: Song[] };
  const originals = groupBy<Original, string>(
    [
      ...tracks.filter(({ id }) => isOnDevice(id)).map(({ id, song }) => ({ song, by: { id } })),
      ...foreignSongs.map((song) => ({ song, by: { path: song.path } })),
    ],
    ({ song }) => songKey(song),
  );
  const duplicates: DevicePlan['duplicates'] = new Map();
  for (const { id, song } of tracks) {
    if (isOnDevice(id) || !song.title || !(song.artist ?? song.album)) continue;
    const namesakes = originals.get(songKey(song)) ?? [];
    const original = namesakes.find(
      (other) =>
        isAsLong(song, other.song) &&
        isSameEdition(song, other.song) &&
        ![other.song, ...(other.standsFor ?? [])].some((known) => isShelvedApart(song, known)),
    );
    if (original) (original.standsFor ??= []).push(song);
    if (original) duplicates.set(id, original.by);
    else originals.set(songKey(song), [...namesakes, { song, by: { id } }]);
  }
  return duplicates;
}

function songKey({ title, artist, album, trackNumber, discNumber }: Song): string {
  return JSON.stringify([title, artist, album, trackNumber ?? 0, Math.max(1, discNumber ?? 1)]);
}

function isAsLong({ durationMs: one }: Song, { durationMs: other }: Song): boolean {
  return !one || !other || Math.abs(one - other) <= SAME_LENGTH_MS;
}

function isSameEdition({ edition: one }: Song, { edition: other }: Song): boolean {
  return !one || !other || mayBeOneEdition(one, other);
}

/** An album in another format is a copy. In the same format, the library keeps it apart as an edition. */
function isShelvedApart({ shelf: one }: Song, { shelf: other }: Song): boolean {
  return one !== undefined && other !== undefined && one.codec === other.codec && one.label !== other.label;
}
