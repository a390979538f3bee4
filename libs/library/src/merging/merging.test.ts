import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  eventsAfter,
  insertUser,
  rebuildReadModels,
  updateRights,
  verifyReadModels,
} from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { eventsSeenBy, trackHistory } from '../history/history';
import { OWNER } from '../library.fixture';
import { CHILD, CHILD_ID, openListeningHome } from '../listening/household.fixture';
import { getListening, rateTracks, setResumePosition, starTracks } from '../listening/listening';
import { getPlayQueue, savePlayQueue } from '../listening/play-queue';
import { listPlays, recordPlays } from '../listening/plays';
import { createPlaylist, moveInPlaylist, removeFromPlaylist } from '../playlists/edit-playlist';
import { openTrack } from '../tracks/find-tracks';
import { editKeywords } from '../tracks/keywords';
import { undoBatch } from '../undo/undo';
import { merge } from './merge-by-hand';

const day = (number) => `2024-05-0${number}T00:00:00.000Z`;

describeOnBothDatabases('merging tracks', (database) => {
  let home, library, store, root, id, ids, titles;
  beforeEach(async () => {
    ({ home, store, root, id, ids, titles } = await openListeningHome(await database.newUrl()));
    ({ library } = home);
  });
  afterEach(async () => {
    expect(await verifyReadModels(store)).toMatchObject({ ok: true, differences: [] });
    await library.close();
  });

  const mergeInto = async (keep, others) => (await merge(library, OWNER, id[keep], ids(others))).batch;
  const undo = async (batch, caller = OWNER) => (await undoBatch(library, caller, batch)).batch;
  const shown = async () => (await home.titles({ includeMissing: true })).join('');
  const play = (title, ...days) =>
    recordPlays(
      library,
      CHILD,
      days.map((number) => ({ trackId: id[title], playedAt: day(number) })),
    );
  const plays = async () =>
    (await listPlays(library, CHILD, { limit: 10 })).items
      .map(({ track, playedAt }) => track.title + playedAt[9])
      .sort();
  const childList = async (letters) =>
    (await createPlaylist(library, CHILD, { name: 'Mine', trackIds: ids(letters) })).id;
  const listed = (playlistId) => titles(playlistId, { as: CHILD_ID });

  test("every member's data passes to the kept track, and one undo gives it back", async () => {
    await home.edit('A', { genre: 'Older', comment: 'Own' });
    await home.edit('B', { genre: 'Newer', year: 1999 });
    await editKeywords(library, OWNER, [id.B], { add: ['calm'] });
    await rateTracks(library, OWNER, [id.A], 5);
    await rateTracks(library, OWNER, [id.B], 2);
    await rateTracks(library, CHILD, [id.B], 4);
    await starTracks(library, CHILD, [id.B], true);
    await setResumePosition(library, CHILD, id.B, 500);
    await play('A', 1);
    await play('B', 1, 2);
    const list = await childList('CBD');
    const everything = async () => [
      await home.find(),
      await getListening(library, CHILD, ids('AB')),
      await plays(),
      await listed(list),
    ];
    const before = await everything();

    const { track, batch } = await merge(library, OWNER, id.A, [id.B]);
    expect(track).toMatchObject({
      genre: 'Newer',
      comment: 'Own',
      year: 1999,
      keywords: ['calm'],
      rating: 2,
    });
    expect(await getListening(library, CHILD, [id.A])).toMatchObject([
      { rating: 4, starredAt: expect.any(String), positionMs: 500, playCount: 2, lastPlayedAt: day(2) },
    ]);
    expect([await shown(), await plays(), await listed(list)]).toEqual(['ACDE', ['A1', 'A2'], 'CAD']);
    const merged = await everything();
    await rebuildReadModels(store);
    expect([await home.scan(), await everything()]).toEqual([{ unchanged: 5 }, merged]);

    const undone = await undo(batch);
    expect(await everything()).toEqual(before);
    await expect(undo(batch)).rejects.toThrow('undone already');
    await undo(undone);
    expect(await everything()).toEqual(merged);
    await undo(batch);
    expect(await everything()).toEqual(before);
  });

  test('an undo keeps what members did since the merge', async () => {
    await home.edit('B', { genre: 'Folk' });
    await rateTracks(library, CHILD, [id.B], 4);
    await play('B', 3);
    const list = await childList('BCBD');
    const batch = await mergeInto('A', 'B');
    await home.edit('A', { genre: 'Jazz' });
    await rateTracks(library, CHILD, [id.A], 1);
    await play('A', 2);
    await removeFromPlaylist(library, CHILD, list, [{ position: 1 }]);
    await moveInPlaylist(library, CHILD, list, [{ trackId: id.B }], { before: null });

    expect(await undoBatch(library, OWNER, batch)).toMatchObject({
      playlistsChanged: 0,
      kept: [{ trackId: id.A, field: 'genre' }],
    });
    expect(await getListening(library, CHILD, ids('AB'))).toMatchObject([
      { rating: 1, playCount: 1, lastPlayedAt: day(2) },
      { rating: 4, playCount: 1, lastPlayedAt: day(3) },
    ]);
    expect([await plays(), await listed(list)]).toEqual([['A2', 'B3'], 'CDB']);
    await undoBatch(library, OWNER, batch, true);
    expect(await home.titled('A')).toMatchObject({ genre: null });
  });

  test('a merged id leads to the kept track, through a chain, which is undone from its end', async () => {
    await savePlayQueue(library, CHILD, {
      trackIds: ids('DA'),
      currentIndex: 1,
      positionMs: 7,
      changedBy: 'App',
    });
    const list = await childList('AD');
    const removal = await removeFromPlaylist(library, CHILD, list, [{ position: 1 }]);
    const [first, second] = [await mergeInto('B', 'A'), await mergeInto('C', 'B')];
    await undo(removal.batch, CHILD);
    await rateTracks(library, CHILD, [id.A], 3);
    expect(await openTrack(library, CHILD, id.A)).toMatchObject({ id: id.C, rating: 3 });
    expect(await getPlayQueue(library, CHILD)).toMatchObject({
      tracks: [{ id: id.D }, { id: id.C }],
      currentIndex: 1,
      positionMs: 7,
    });
    expect([await listed(list), await mergeInto('C', 'A')]).toEqual(['CD', null]);

    await expect(undo(first)).rejects.toThrow('Undo the later merge first');
    await undo(second);
    expect([await shown(), (await openTrack(library, CHILD, id.A)).id]).toEqual(['BCDE', id.B]);
    await undo(first);
    expect(await shown()).toBe('ABCDE');
  });

  test("a missing track goes on with the other's file, until that is undone", async () => {
    rmSync(join(root, 'A.mp3'));
    await home.scan();
    const before = await home.find({ includeMissing: true });
    const { track, batch } = await merge(library, OWNER, id.A, [id.B]);
    expect(track).toMatchObject({ id: id.A, status: 'present', location: join(root, 'B.mp3') });
    expect([await home.scan(), await shown()]).toEqual([{ unchanged: 4 }, 'BCDE']);
    await undo(batch);
    expect([await home.scan(), await home.find({ includeMissing: true })]).toEqual([
      { unchanged: 4 },
      before,
    ]);
  });

  test('the editor learns nothing of what others had, and a listener can neither merge nor undo', async () => {
    await rateTracks(library, CHILD, [id.B], 4);
    await childList('B');
    await expect(merge(library, CHILD, id.A, [id.B])).rejects.toThrow('editor role');
    const batch = await mergeInto('A', 'B');
    const events = (await eventsAfter(store, 0, 1000)).filter((event) => event.batch === batch);
    const seen = [
      ...(await eventsSeenBy(store, OWNER, events)),
      ...(await trackHistory(library, OWNER, id.A)),
    ];
    expect(events.filter(({ stream }) => /^(listening|playlist):/.test(stream))).toHaveLength(3);
    expect(JSON.stringify(seen)).not.toMatch(/listening:|playlist:/);
    await expect(undo(batch, CHILD)).rejects.toThrow('editor role');
  });

  test('a merge that would take a song from a member is refused, and so is one out of reach', async () => {
    const attic = tempFolder();
    await writeAudio(join(attic, 'z.mp3'), { seed: 9, tags: { title: 'Z' } });
    await home.scan([attic]);
    const { id: z, sourceId } = await home.titled('Z');
    await store.write((tx) => updateRights(tx, CHILD_ID, { role: 'listener', sourceIds: [sourceId] }));
    await expect(merge(library, OWNER, id.A, [z])).rejects.toThrow('would lose the song');
    await expect(merge(library, OWNER, z, [z])).rejects.toThrow('with itself');

    const aunt = { id: 'aunt', name: 'aunt', role: 'editor' };
    await store.write((tx) => insertUser(tx, aunt, 'no password', [sourceId]));
    await expect(merge(library, aunt, z, [id.A])).rejects.toMatchObject({ kind: 'not-found' });
    const { batch } = await merge(library, OWNER, z, [id.A]);
    await expect(undo(batch, aunt)).rejects.toMatchObject({ kind: 'forbidden' });
    expect((await home.find({}, CHILD)).map(({ title }) => title)).toEqual(['Z']);
  });
});
