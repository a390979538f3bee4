import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { actorOf, newBatch, OWNER_ID, trackStream } from '@ledgerline/domain';
import { appendEvents, lastPosition, rebuildReadModels, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder, writeAudio } from '@ledgerline/testing';
import { addUser } from '../accounts/users';
import { listAlbums } from '../albums/albums';
import { trackHistory } from '../history/history';
import { OWNER, TestLibrary } from '../library.fixture';
import { editTrack } from '../tracks/edit-track';
import { undoBatch } from './undo';

describeOnBothDatabases('the event log', (database) => {
  let home: TestLibrary;
  let store, root, id;
  const execute = (statement) => store.write((tx) => tx.prisma.$executeRawUnsafe(statement));

  beforeEach(async () => {
    [home, root] = [await TestLibrary.open({ DATABASE_URL: await database.newUrl() }), tempFolder()];
    store = home.library.store;
    for (const [seed, title] of ['A', 'B', 'C'].entries()) {
      await writeAudio(join(root, `${title}.mp3`), {
        seed,
        tags: { title, album: 'Mix', artist: 'One', trackNumber: seed + 1 },
      });
    }
    await home.scan([root]);
    id = (await home.titled('A')).id;
  });
  afterEach(() => home.library.close());

  test('history shows an edit and its undo, by the first admin once there is one', async () => {
    const { batch } = await editTrack(home.library, OWNER, id, { title: 'Typo' });
    await undoBatch(home.library, OWNER, batch);
    await addUser(home.library, OWNER, { name: 'parent', role: 'admin', password: 'a password' });
    expect(await trackHistory(home.library, OWNER, id)).toMatchObject([
      { type: 'TrackAdded' },
      {
        type: 'MetadataEdited',
        actor: 'parent',
        batch,
        data: { changes: { title: 'Typo' }, previous: { title: 'A' } },
      },
      { type: 'MetadataEdited', data: { changes: { title: 'A' }, undoes: batch } },
    ]);
    await expect(undoBatch(home.library, OWNER, batch)).rejects.toThrow(/undone already/);
    await expect(undoBatch(home.library, OWNER, 'nothing')).rejects.toThrow(/no batch/);
  });

  test('edits made at once are all kept', async () => {
    await Promise.all(
      [{ genre: 'Folk' }, { year: 2001 }, { comment: 'x' }].map((fields) =>
        editTrack(home.library, OWNER, id, fields),
      ),
    );
    expect(await home.titled('A')).toMatchObject({ genre: 'Folk', year: 2001, comment: 'x' });
  });

  test('an append that expects an old version is refused whole', async () => {
    const position = await lastPosition(store);
    const events = [{ type: 'TrackWentMissing', data: { path: '' } }];
    const changes = [
      { stream: trackStream((await home.titled('B')).id), expectedVersion: 1, events },
      { stream: trackStream(id), expectedVersion: 0, events },
    ];
    await expect(store.write((tx) => appendEvents(tx, newBatch(actorOf(OWNER)), changes))).rejects.toThrow(
      /changed by someone else/,
    );
    expect(await lastPosition(store)).toBe(position);
  });

  test('a rebuild gives the same library, albums regrouped by edits included, and appends nothing', async () => {
    await home.edit('B', { artist: 'Two' });
    await home.edit('C', { artist: 'Three', comment: 'quote " and \\u0000' });
    await rm(join(root, 'B.mp3'));
    await home.scan();
    const state = async () => [
      await home.find({ includeMissing: true }),
      (await listAlbums(store, OWNER_ID)).items,
      await lastPosition(store),
    ];
    const before = await state();
    expect(before[1]).toMatchObject([{ artist: 'Various Artists', trackCount: 2 }]);
    expect(await verifyReadModels(store)).toMatchObject({ ok: true });

    await rebuildReadModels(store);
    expect(await state()).toEqual(before);
    expect(
      await home.scan([], { onProgress: () => Promise.reject(new Error('A file was read again.')) }),
    ).toEqual({ unchanged: 2 });
  });

  test('verify names what differs, and a rebuild mends it', async () => {
    await execute("UPDATE tracks SET year = 1 WHERE title = 'A'");
    await execute("UPDATE tracks SET id = 'stray' WHERE title = 'B'");
    expect((await verifyReadModels(store)).differences).toEqual(
      expect.arrayContaining([
        expect.stringContaining(`year of ${id}`),
        expect.stringContaining('has stray'),
        expect.stringContaining('lacks'),
      ]),
    );
    await rebuildReadModels(store);
    expect(await verifyReadModels(store)).toMatchObject({ ok: true, events: 4 });
  });

  test('verify notices a lost event', async () => {
    await execute('DELETE FROM events WHERE position = 3');
    expect((await verifyReadModels(store)).logFaults).toEqual([
      'The log has no events between positions 2 and 4.',
    ]);
  });

  test('an event from a newer release stops a rebuild, which leaves the library as it was', async () => {
    await execute('UPDATE events SET shape = 99 WHERE position = 4');
    await expect(rebuildReadModels(store)).rejects.toThrow(/newer release/);
    expect(await home.titles()).toEqual(['A', 'B', 'C']);
  });
});
