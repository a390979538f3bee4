import { unique } from '@ledgerline/domain';
import type { Environment } from '@ledgerline/library';
import { Dice, tempFolder, type GoogleStandIn } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { addSource } from '../sources/add-source';
import { Checks } from './checks.fixture';
import { Collection } from './collection.fixture';
import { Members } from './members.fixture';
import { diskShelf, driveShelf, type Shelf } from './shelves.fixture';

export interface LifeOutcome {
  counts: Record<'fileSteps' | 'memberSteps' | 'scans' | 'offers' | 'songs' | 'untraceable', number>;
  /** What the first failing check found. Empty when every promise held. */
  broken: string[];
  /** What happened, step by step. */
  story: string[];
}

const FILE_STEPS = 25;

/** Files are moved, copied, retagged and replaced, while people use the library and scans come at any moment. */
export async function simulateLife(
  google: GoogleStandIn,
  seed: number,
  env: Environment = {},
): Promise<LifeOutcome> {
  google.reset();
  const dice = new Dice(seed);
  const story: string[] = [];
  // One parent, so that paths sort alike on every run of a seed.
  const parent = tempFolder();
  const shelves = [
    ...['Desk', 'Attic'].map((name) => diskShelf(name, parent)),
    ...['Cloud', 'Shared'].map((name) => driveShelf(name, google.drive, () => dice.chance(0.5))),
  ];
  const collection = new Collection(shelves, dice, story);
  const home = await TestLibrary.open({ ...google.env, ...env });
  const members = new Members(home, collection, dice, story);
  const checks = new Checks(home, collection, members);
  const sourceIds = new Map<Shelf, string>();
  const counts = { fileSteps: 0, memberSteps: 0, scans: 0, offers: 0 };
  const broken: string[] = [];

  async function scan(only?: Shelf): Promise<void> {
    counts.scans++;
    const found = await home.scan(only ? [only.name] : []);
    story.push(`--- scan of ${only?.name ?? 'everything'}: ${JSON.stringify(found)} ${home.shortfall}`);
    const seenBefore = new Set(members.songOfTrack.values());
    for (const [shelf, sourceId] of sourceIds) {
      if (shelf !== (only ?? shelf) || collection.unreachable.has(shelf)) continue;
      collection.noteScanOf(shelf);
      broken.push(...(await checks.filesOf(shelf, sourceId, seenBefore)));
    }
    broken.push(...(await checks.nothingLost()));
    if (only || collection.unreachable.size > 0) return;
    counts.offers += await members.acceptOffers();
    broken.push(...(await checks.songsFollowed()));
  }

  async function useLibrary(times: number): Promise<void> {
    const { rate, play, list, edit, star } = members.steps;
    const steps = [...Object.values(members.steps), rate, play, list, edit, star];
    for (let left = times; left > 0; left--, counts.memberSteps++) await dice.pick(steps)();
  }

  try {
    for (const shelf of shelves)
      sourceIds.set(shelf, (await addSource(home.library, OWNER, shelf.address)).source.id);
    await members.moveIn();
    await scan();
    await useLibrary(20);
    const scanRate = dice.pick([0.3, 0.6, 0.9]);
    for (; counts.fileSteps < FILE_STEPS && broken.length === 0; counts.fileSteps++) {
      dice.pick(Object.values(collection.steps))();
      await useLibrary(dice.below(3));
      if (dice.chance(scanRate)) await scan(dice.chance(0.5) ? dice.pick(shelves) : undefined);
    }
    if (broken.length === 0) {
      collection.tidyUp();
      await scan();
      broken.push(...(await checks.logAgrees()));
    }
    for (const { id, status, location, album, albumId } of await home.find({ includeMissing: true }))
      story.push(
        `${members.songOfTrack.get(id)?.name} ends as ${id}, ${status} at ${location}, on ${album} ${albumId}`,
      );
    const { songs } = collection;
    const untraceable = songs.filter((song) => song.isUntraceable).length;
    return { counts: { ...counts, songs: songs.length, untraceable }, broken: unique(broken), story };
  } finally {
    await home.library.close();
  }
}
