import {
  actorOf,
  addressOf,
  conflict,
  counted,
  groupBy,
  isReadOnly,
  isSameFolder,
  listed,
  localSourcesOf,
  newBatch,
  parseRemoteAddress,
} from '@ledgerline/domain';
import type { Explanation, FilePlace, LocalSource, Origin, Source } from '@ledgerline/domain';
import { forAdmins, pathUnder, type LeaseOptions, type Library } from '@ledgerline/library';
import { listAccounts, loadRemovals, loadSources, loadTracksOfSource } from '@ledgerline/store';
import type { Database, SourceRemoval } from '@ledgerline/store';
import { withScanLease } from '../driver/scan-queue';
import { driverOf } from '../drivers';
import { appendSourceEvent, recordSource, withReadOnly } from './change-source';
import { FolderMusic, presenceOf } from './folder-music';
import { recordMove, withInnerSources } from './move-source';
import { explainNewcomer } from './nesting';
import { loadForgotten, recallTracks, type ForgottenTrack } from './recall-tracks';

export interface AddedSource {
  source: Source;
  /** False when the folder already is a source, lies inside one, or is where one has moved. */
  isNew: boolean;
  hasMoved?: true;
  /** What the person should know besides, such as that old tracks are back. */
  notes: Explanation[];
}

interface Adding {
  library: Library;
  origin: Origin;
  source: Source;
  /** Null for a source that is not local. */
  music: FolderMusic | null;
}

/** Adds an absolute local folder, a Drive link or `drive:ID`, once it is seen to exist. It does not scan. */
export const addSource = forAdmins(
  async (
    library,
    caller,
    address: string,
    options: LeaseOptions & { readOnly?: boolean } = {},
  ): Promise<AddedSource> => {
    const { store } = library;
    const checked = await checkSource(library, address);
    const source = options.readOnly ? withReadOnly(checked, true) : checked;
    const sources = await loadSources(store);
    const known = sources.find((other) => addressOf(other) === addressOf(source));
    if (known && options.readOnly && !isReadOnly(known)) {
      throw conflict(
        `That folder is already covered by "${known.name}", which is not read-only. Make that source read-only instead.`,
        `"ledgerline source set ${known.id} --read-only" does so.`,
      );
    }
    if (known) return { source: known, isNew: false, notes: [] };

    const signal = options.signal ?? new AbortController().signal;
    const music = source.kind === 'local' ? new FolderMusic(library, source, sources, signal) : null;
    const adding = { library, origin: newBatch(actorOf(caller)), source, music };
    const { moved, warnings } = await compareWithOffline(adding, sources);
    if (moved && source.kind === 'local') return takeAsMoved(adding, moved, source, options);
    const added = await addWithOldTracks(adding);
    const nesting = await explainNewcomer(library, added.source);
    return { ...added, notes: [...added.notes, ...warnings, ...(nesting ? [{ message: nesting }] : [])] };
  },
);

/** The source that an address names, whether or not the library has it. Changes nothing. */
export function checkSource(library: Library, address: string): Promise<Source> {
  return driverOf(parseRemoteAddress(address) ?? { kind: 'local' }).check(library, address);
}

async function record(
  { library, origin }: Adding,
  wanted: Source,
  notes: Explanation[],
): Promise<AddedSource> {
  const source = await library.store.write((tx) => recordSource(tx, origin, wanted));
  return { source, isNew: source === wanted, notes };
}

/** A folder with the music of a source that is out of reach would give each song a second track. */
async function compareWithOffline(
  { library: { store }, source, music }: Adding,
  sources: readonly Source[],
): Promise<{ moved?: LocalSource; warnings: Explanation[] }> {
  const same: LocalSource[] = [];
  const warnings: Explanation[] = [];
  if (!music) return { warnings };
  for (const other of localSourcesOf(sources)) {
    const presence = await presenceOf(other);
    if (presence === 'there') continue;
    const tracks = await loadTracksOfSource(store, other.id);
    if (tracks.length === 0) continue;
    const overlap = await music.compare(tracks);
    if (presence === 'absent' && isSameFolder(overlap, (await membersLimitedTo(store, other)).length > 0))
      same.push(other);
    if (overlap.found === 0 || tracks.every(({ status }) => status === 'missing')) continue;
    warnings.push({
      message: `It holds ${counted(overlap.found, 'song')} of "${other.name}", which is offline, so a scan lists them twice. If that music has moved here, remove the new source and move the old one.`,
      hint: `Run "ledgerline source remove ${source.id}", and then "ledgerline source move ${other.id} NEW_FOLDER".`,
    });
  }
  // Of two that fit, the one around the other is the one that has moved.
  const [moved, rival] = same.filter((one) => !same.some((other) => pathUnder(other.root, one.root)));
  return { moved: rival ? undefined : moved, warnings };
}

async function takeAsMoved(
  { library: { store }, origin }: Adding,
  moved: LocalSource,
  { root, readOnly }: LocalSource,
  options: LeaseOptions,
): Promise<AddedSource> {
  const source = { ...moved, root, ...(readOnly && { readOnly }) };
  await withScanLease(store, options, async () => {
    if (readOnly)
      await store.write((tx) =>
        appendSourceEvent(tx, origin, { type: 'SourceChanged', data: { ...moved, readOnly } }),
      );
    await recordMove(store, origin, await withInnerSources(store, moved, root));
  });
  const message = `${moved.root} is gone and ${root} holds its music, so "${moved.name}" has moved there and keeps its tracks.`;
  return { source, isNew: false, hasMoved: true, notes: [{ message }] };
}

/**
 * A removed source comes back as itself. Any other folder gets those of its tracks whose files it holds. The source
 * is recorded after its tracks, so that no scan meets their files before them.
 */
async function addWithOldTracks(adding: Adding): Promise<AddedSource> {
  const {
    library: { store },
    origin,
    source,
    music,
  } = adding;
  const isAtAddress = (removal: SourceRemoval): boolean => addressOf(removal.source) === addressOf(source);
  const removals = (await loadRemovals(store)).sort(
    (a, b) => Number(isAtAddress(b)) - Number(isAtAddress(a)),
  );
  const strays: ForgottenTrack[] = [];
  const claimed = new Set<string>();
  for (const removal of removals.filter((one) => (music ? one.source.kind === 'local' : isAtAddress(one)))) {
    const forgotten = await loadForgotten(store, removal);
    const own = forgotten
      .map(({ track }) => track)
      .filter(({ place }) => place.sourceId === removal.source.id);
    const overlap = await music?.compare(own);
    const members = await membersLimitedTo(store, removal.source);
    // The same path may have been given to other music, which the source's members were never meant to have.
    const isOtherMusic = overlap && overlap.found === 0 && overlap.tracks > 0 && overlap.files > 0;
    if (isAtAddress(removal) ? !isOtherMusic : overlap && isSameFolder(overlap, members.length > 0)) {
      await recallTracks(store, origin, forgotten);
      const access = members.length > 0 ? [{ message: `It is open again to ${listed(members)}.` }] : [];
      return record(adding, { ...source, id: removal.source.id, ignore: removal.source.ignore }, [
        ...noteOfReturn(own.length, 'It was a source before'),
        ...access,
      ]);
    }
    const places = new Map([...(overlap?.places ?? [])].filter(([, { path }]) => !claimed.has(path)));
    for (const { path } of places.values()) claimed.add(path);
    for (const stray of placedIn(source, forgotten, places)) strays.push(stray);
  }
  await recallTracks(store, origin, strays);
  return record(adding, source, noteOfReturn(claimed.size, 'It holds music of a removed source'));
}

/** They come back as missing, so that a scan decides whether each file is theirs. Merged copies stay together. */
function placedIn(
  source: Source,
  forgotten: readonly ForgottenTrack[],
  places: ReadonlyMap<string, FilePlace>,
): ForgottenTrack[] {
  return [...groupBy(forgotten, ({ track }) => track.mergedInto ?? track.id).values()]
    .filter((copies) => copies.some(({ track }) => places.has(track.id)))
    .flat()
    .map(({ track, ...span }) => {
      const place =
        places.get(track.id) ?? (track.mergedInto ? track.place : { ...track.place, sourceId: source.id });
      return { ...span, track: { ...track, place, status: 'missing' } };
    });
}

function noteOfReturn(count: number, cause: string): Explanation[] {
  if (count === 0) return [];
  return [
    {
      message: `${cause}, and finds ${counted(count, 'track')} again, with edits, ratings, plays and playlist places.`,
    },
  ];
}

async function membersLimitedTo(db: Database, { id }: Source): Promise<string[]> {
  return (await listAccounts(db)).flatMap(({ name, role, sourceIds }) =>
    role !== 'admin' && sourceIds?.includes(id) ? name : [],
  );
}
