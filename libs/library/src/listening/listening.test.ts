import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { OWNER_ID } from '@ledgerline/domain';
import { lastPosition, rebuildReadModels, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { trackHistory } from '../history/history';
import { OWNER } from '../library.fixture';
import { createPlaylist } from '../playlists/edit-playlist';
import { editKeywords, listKeywords } from '../tracks/keywords';
import { undoBatch } from '../undo/undo';
import { importListening } from './change-listening';
import { CHILD, CHILD_ID, openListeningHome } from './household.fixture';
import { listeningOf, rateTracks, setResumePosition, starTracks } from './listening';
import { listPlays, recordPlays } from './plays';

const MAY = '2024-05-01T20:15:00.000Z';
const JUNE = '2024-06-01T08:00:00.000Z';

describeOnBothDatabases('ratings, stars, plays and keywords', (database) => {
  let home, store, root, id, ids, titles, inBatch, forget;
  const of = async (title, userId = OWNER_ID) => (await listeningOf(store, userId, [id[title]]))[0];
  const imported = (...items) => inBatch((tx, origin) => importListening(tx, origin, OWNER_ID, items));

  beforeEach(async () => {
    ({ home, store, root, id, ids, titles, inBatch, forget } = await openListeningHome(
      await database.newUrl(),
    ));
  });
  afterEach(async () => {
    const { differences } = await verifyReadModels(store);
    await home.library.close();
    expect(differences).toEqual([]);
  });

  test("are each user's own, and refuse what is out of range", async () => {
    await rateTracks(home.library, OWNER, ids('AB'), 3.7);
    await rateTracks(home.library, CHILD, ids('A'), 1);
    await starTracks(home.library, CHILD, ids('A'), true);
    const logged = await lastPosition(store);
    await setResumePosition(home.library, CHILD, id.A, 61_000.4);
    await setResumePosition(home.library, CHILD, id.A, 5, 60_000);
    expect(await lastPosition(store)).toBe(logged);
    expect(await of('A')).toMatchObject({ rating: 3.7, starredAt: null, positionMs: null });
    expect(await of('A', CHILD_ID)).toMatchObject({ rating: 1, starredAt: expect.any(String) });
    expect((await listeningOf(store, CHILD_ID, [id.A]))[0].positionMs).toBe(61_000);
    expect((await trackHistory(home.library, OWNER, id.A)).map((entry) => entry.type)).toEqual([
      'TrackAdded',
      'RatingChanged',
    ]);

    expect((await rateTracks(home.library, OWNER, ids('A'), 3.7)).batch).toBeNull();
    expect((await starTracks(home.library, CHILD, ids('A'), true)).batch).toBeNull();
    expect((await rateTracks(home.library, OWNER, ids('B'), 0)).items).toMatchObject([{ rating: null }]);
    await expect(rateTracks(home.library, OWNER, ids('A'), NaN)).rejects.toThrow(/up to 5/);
    await expect(rateTracks(home.library, OWNER, ids('A?'), 5)).rejects.toThrow(/no track with the id "\?"/);
    await expect(setResumePosition(home.library, OWNER, id.A, 2 ** 31)).rejects.toThrow(/A position/);
    expect((await of('A')).rating).toBe(3.7);
  });

  test('a play counts once, whenever and however often it arrives', async () => {
    const play = (title, playedAt) => ({ trackId: id[title], playedAt });
    await Promise.all(
      [1, 2, 3].map(() => recordPlays(home.library, OWNER, [play('A', JUNE), play('A', JUNE)])),
    );
    const late = [play('A', '2024-05-01T22:15:00+02:00'), play('A', MAY), play('B', MAY), play('C')];
    expect((await recordPlays(home.library, OWNER, late)).recorded).toBe(3);
    expect(await of('A')).toMatchObject({ playCount: 2, lastPlayedAt: JUNE });
    for (const time of ['yesterday', '5', '2024-02-31', '2999-01-01T00:00:00Z']) {
      await expect(recordPlays(home.library, OWNER, [play('A', time)])).rejects.toThrow(
        /not a time in the past/,
      );
    }

    const first = await listPlays(home.library, OWNER, { limit: 3 });
    const rest = await listPlays(home.library, OWNER, { limit: 3, cursor: first.nextCursor });
    const played = [...first.items, ...rest.items].map((item) => item.track.title).join('');
    expect([played, rest.nextCursor]).toEqual([expect.stringMatching(/^CA(AB|BA)$/), null]);
    expect((await listPlays(home.library, OWNER, { trackId: id.B, limit: 9 })).items).toMatchObject([
      { playedAt: MAY },
    ]);
    expect((await listPlays(home.library, CHILD, { limit: 9 })).items).toEqual([]);
  });

  test('an import adds to the plays made here, keeps ratings given here, and changes nothing twice', async () => {
    await recordPlays(home.library, OWNER, [{ trackId: id.A, playedAt: JUNE }]);
    await rateTracks(home.library, OWNER, ids('A'), 2);
    const items = [
      { trackId: id.A, rating: 5, playCount: 10, lastPlayedAt: MAY },
      { trackId: id.B, rating: 1, playCount: 7 },
      { trackId: id.B, rating: 4, playCount: 3, lastPlayedAt: MAY },
      { trackId: id.C, rating: 99, playCount: -1, lastPlayedAt: '+275760-01-01T00:00:00Z' },
      { trackId: 'unknown', rating: 3 },
    ];
    const { result, batch } = await imported(...items);
    expect(result).toBe(3);
    await recordPlays(home.library, OWNER, [{ trackId: id.A, playedAt: MAY }]);
    const position = await lastPosition(store);
    await imported(...items);
    expect(await lastPosition(store)).toBe(position);
    expect(await of('A')).toMatchObject({ rating: 2, playCount: 12, lastPlayedAt: JUNE });
    expect(await of('B')).toMatchObject({ rating: 4, playCount: 7, lastPlayedAt: MAY });
    expect(await of('C')).toMatchObject({ rating: 5, playCount: 0, lastPlayedAt: null });

    await undoBatch(home.library, OWNER, batch);
    expect(await of('A')).toMatchObject({ playCount: 2, lastPlayedAt: JUNE });
    expect(await of('B')).toMatchObject({ rating: null, playCount: 0, lastPlayedAt: null });
    await imported(...items);
    await imported({ trackId: id.A, playCount: 11 }, { trackId: id.B, rating: 3, playCount: 1 });
    expect([await of('A'), await of('B')]).toMatchObject([{ playCount: 13 }, { rating: 3, playCount: 7 }]);
  });

  test('survive a move, an unmounted disk and a rebuild, and go with a forgotten track', async () => {
    await rateTracks(home.library, OWNER, ids('AB'), 4);
    await starTracks(home.library, OWNER, ids('B'), true);
    await recordPlays(home.library, OWNER, [{ trackId: id.B, playedAt: MAY }]);
    const list = await createPlaylist(home.library, OWNER, { name: 'Car', trackIds: ids('CBAB') });
    const everything = async () => [
      await of('B'),
      await titles(list.id),
      (await listPlays(home.library, OWNER, { limit: 9 })).items.length,
    ];
    const before = await everything();
    expect(before).toMatchObject([{ rating: 4, playCount: 1, starredAt: expect.any(String) }, 'CBAB', 1]);

    await mkdir(join(root, 'Other'));
    await rename(join(root, 'B.mp3'), join(root, 'Other/one.mp3'));
    expect(await home.scan()).toMatchObject({ moved: 1 });
    expect(await everything()).toEqual(before);

    await rename(root, `${root}.away`);
    await home.scan();
    await mkdir(root);
    await home.scan();
    expect(home.shortfall).not.toBe('');
    expect(await everything()).toEqual(before);
    await rm(root, { recursive: true });
    await rename(`${root}.away`, root);
    await home.scan();
    await rebuildReadModels(store);
    expect(await everything()).toEqual(before);

    await forget('B');
    const rows = (table) => store.prisma.$queryRawUnsafe(`SELECT track_id FROM ${table}`);
    expect([await rows('listening'), await rows('plays')]).toEqual([[{ track_id: id.A }], []]);
    expect(await titles(list.id, { includeMissing: true })).toBe('CA');
  });

  test('only their owner undoes a rating or a star, and a newer one stays unless forced', async () => {
    const first = await rateTracks(home.library, CHILD, ids('AB'), 2);
    await rateTracks(home.library, CHILD, ids('B'), 5);
    await expect(undoBatch(home.library, OWNER, first.batch, true)).rejects.toThrow(/There is no batch/);
    const undone = await undoBatch(home.library, CHILD, first.batch);
    expect(undone).toMatchObject({ tracksChanged: 1, kept: [{ trackId: id.B, field: 'rating' }] });
    await undoBatch(home.library, CHILD, first.batch, true);
    await undoBatch(home.library, CHILD, undone.batch);
    expect([await of('A', CHILD_ID), await of('B', CHILD_ID)]).toMatchObject([
      { rating: 2 },
      { rating: null },
    ]);

    const [{ starredAt }] = (await starTracks(home.library, CHILD, ids('C'), true)).items;
    await undoBatch(home.library, CHILD, (await starTracks(home.library, CHILD, ids('C'), false)).batch);
    expect((await of('C', CHILD_ID)).starredAt).toBe(starredAt);
  });

  test('keywords ignore case, are found and counted, and an editor undoes them', async () => {
    await editKeywords(home.library, OWNER, ids('AB'), { add: ['Café', ' late   night '] });
    expect((await editKeywords(home.library, OWNER, ids('A'), { add: ['CAFE'] })).batch).toBeNull();
    await expect(editKeywords(home.library, OWNER, ids('A'), { add: [' '] })).rejects.toThrow(/blank/);
    const { items, batch } = await editKeywords(home.library, OWNER, ids('A'), {
      add: ['live'],
      remove: ['cafe'],
    });
    expect(items).toEqual([{ trackId: id.A, keywords: ['late night', 'live'] }]);
    expect(await home.titles({ query: 'keyword:cafe' })).toEqual(['B']);

    await expect(undoBatch(home.library, CHILD, batch)).rejects.toThrow(/needs the editor role/);
    await undoBatch(home.library, OWNER, batch);
    expect(await listKeywords(home.library, OWNER)).toEqual([
      { keyword: 'Café', trackCount: 2 },
      { keyword: 'late night', trackCount: 2 },
    ]);
  });
});
