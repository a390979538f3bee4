import {
  cleanText,
  fieldsOf,
  folderOf,
  groupBy,
  isPart,
  proposedRepairs,
  sameData,
  textsAsRead,
  withRepairs,
} from '@ledgerline/domain';
import type { FileContent, ListedFile, Origin, TrackEvent, TrackState } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import { mayBeGarbled, repairTexts, type RepairedText } from '@ledgerline/media';
import { loadTextProposals, loadTracks, saveTextProposals, someTracksIn } from '@ledgerline/store';
import type { Store, TextProposal } from '@ledgerline/store';
import type { ReadFile, Sighting } from '../driver/source-reader';

/** More tracks would add no certainty, and a folder may have thousands. */
const MOST_NEIGHBOURS = 100;

type Readings = (text: string) => RepairedText | undefined;

const folderKey = ({ file: { place } }: { file: ListedFile }): string =>
  `${place.sourceId}/${folderOf(place.path)}`;

function readingsOf(contents: readonly FileContent[]): Readings {
  const repairs = repairTexts(contents.flatMap(textsAsRead));
  return (garbled) => {
    const repair = repairs.get(garbled);
    return repair && { ...repair, text: cleanText(repair.text) ?? garbled };
  };
}

function withCertain(content: FileContent, readings: Readings): FileContent {
  return withRepairs(content, (text) => (readings(text)?.isCertain ? readings(text)?.text : undefined));
}

/** Repairs what the new files of one folder make certain among them, so that their tracks never have garbled names. */
export function repairNewFiles(files: readonly ReadFile[]): ReadFile[] {
  return [...groupBy(files, folderKey).values()].flatMap((folder) => {
    const readings = readingsOf(folder.map(({ content }) => content));
    return folder.map((one) => (one.known ? one : { ...one, content: withCertain(one.content, readings) }));
  });
}

export function needsReview({ content }: Sighting): boolean {
  return !!content && textsAsRead(content).some(mayBeGarbled);
}

/** Judges the tags that were just read together with their folder's: repairs what is certain, and proposes the rest. */
export async function reviewTags(store: Store, origin: Origin, suspects: readonly Sighting[]): Promise<void> {
  for (const folder of groupBy(suspects, folderKey).values()) {
    const { sourceId = '', path = '' } = folder[0]?.file.place ?? {};
    const neighbours = await someTracksIn(store, sourceId, folderOf(path), MOST_NEIGHBOURS);
    const others = folder
      .map(({ trackId }) => trackId)
      .filter((id) => !neighbours.some((track) => track.id === id));
    // A part's tags are made anew from its sheet and its file's.
    const tracks = [...neighbours, ...(await loadTracks(store, others)).values()].filter(
      (track) => !isPart(track),
    );
    await reviewFolder(store, origin, tracks);
  }
}

async function reviewFolder(store: Store, origin: Origin, tracks: readonly TrackState[]): Promise<void> {
  const readings = readingsOf(tracks.flatMap(({ content }) => content ?? []));
  const earlier = await loadTextProposals(
    store,
    tracks.map(({ id }) => id),
  );
  const repairedIds: string[] = [];
  const proposals: TextProposal[] = [];
  for (const { id, content } of tracks) {
    const before = earlier.get(id);
    if (!content) continue;
    const isDismissed = (text: string): boolean =>
      before?.state === 'dismissed' && before.repairs.some(({ from }) => from === text);
    if (textsAsRead(content).some(isDismissed)) continue;
    const repaired = withCertain(content, readings);
    if (repaired !== content) repairedIds.push(id);
    const repairs = proposedRepairs(repaired, readings);
    if (!sameData(repairs, before?.repairs ?? [])) proposals.push({ trackId: id, state: 'open', repairs });
  }
  if (repairedIds.length + proposals.length === 0) return;
  await store.write(async (tx) => {
    await changeTracks(tx, origin, repairedIds, (track): TrackEvent[] => {
      if (!track?.content) return [];
      const content = withCertain(track.content, readings);
      // The file says what it always said, so only an edit that repeats the misreading gives way, as a Sheet's row may.
      const superseded = fieldsOf(track.edits).filter(
        (field) => track.edits[field] === content.misread?.[field],
      );
      return [{ type: 'TrackFileChanged', data: { content, guesses: track.guesses, superseded } }];
    });
    await saveTextProposals(tx, proposals);
  });
}
