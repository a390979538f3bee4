import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { OWNER_ID, parseSelection } from '@ledgerline/domain';
import { lastPosition, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder } from '@ledgerline/testing';
import { listener, OWNER } from '../library.fixture';
import { CHILD, CHILD_ID, openListeningHome } from '../listening/household.fixture';
import { rateTracks } from '../listening/listening';
import { undoBatch } from '../undo/undo';
import {
  addToPlaylist,
  createPlaylist,
  deletePlaylist,
  editPlaylist,
  moveInPlaylist,
  removeFromPlaylist,
} from './edit-playlist';
import { playlistEntries } from './playlist-entries';
import { getPlaylist, listPlaylists, playlistIdNamed } from './playlist-view';
import { putPlaylist } from './put-playlist';

describeOnBothDatabases('playlists', (database) => {
  let home, store, root, id, ids, titles, inBatch, forget;
  const create = (name, content, userId = OWNER_ID) =>
    createPlaylist(home.library, listener(userId), {
      name,
      ...(typeof content === 'string' ? { trackIds: ids(content) } : content),
    });
  const names = async (userId = OWNER_ID) =>
    (await listPlaylists(home.library, listener(userId))).map((one) => one.name);
  const undo = ({ batch }, force) => undoBatch(home.library, OWNER, batch, force);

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

  test('tracks are added, inserted, moved and removed, also by several devices at once', async () => {
    const list = (await create('Car', 'ABA')).id;
    await addToPlaylist(home.library, OWNER, list, ids('CD'), { position: 2 });
    expect(await titles(list)).toBe('ACDBA');
    await moveInPlaylist(home.library, OWNER, list, [{ position: 1 }], { position: 3 });
    expect(await titles(list)).toBe('CDABA');
    await expect(removeFromPlaylist(home.library, OWNER, list, [{ position: 0 }])).rejects.toThrow(
      /no position 0/,
    );

    const [c, d, , b, a] = (await playlistEntries(store, OWNER_ID, list, { limit: 9 })).items;
    await Promise.all([
      removeFromPlaylist(home.library, OWNER, list, [{ entryId: d.entryId }]),
      removeFromPlaylist(home.library, OWNER, list, [{ entryId: d.entryId }]),
      moveInPlaylist(home.library, OWNER, list, [{ entryId: a.entryId }], { before: c.entryId }),
      addToPlaylist(home.library, OWNER, list, ids('E'), { before: b.entryId }),
    ]);
    expect(await titles(list)).toBe('ACAEB');
    await expect(addToPlaylist(home.library, OWNER, list, ids('E'), { before: d.entryId })).rejects.toThrow(
      /again/,
    );
    expect(await removeFromPlaylist(home.library, OWNER, list, [{ trackId: id.A }])).toMatchObject({
      trackCount: 3,
    });
  });

  test('a missing track keeps its place, and pages hold while entries before them go', async () => {
    const [list, away] = [(await create('Car', 'ABBCDE')).id, join(tempFolder(), 'B.mp3')];
    await rename(join(root, 'B.mp3'), away);
    await home.scan();
    expect([await titles(list), await titles(list, { includeMissing: true })]).toEqual(['ACDE', 'ABBCDE']);
    expect((await getPlaylist(store, OWNER_ID, list)).trackCount).toBe(4);

    const first = await playlistEntries(store, OWNER_ID, list, { limit: 2 });
    expect(first.items.map((item) => item.position)).toEqual([1, 4]);
    await removeFromPlaylist(home.library, OWNER, list, [{ position: 1 }]);
    expect(
      await playlistEntries(store, OWNER_ID, list, { limit: 2, cursor: first.nextCursor }),
    ).toMatchObject({
      items: [{ track: { title: 'D' } }, { track: { title: 'E' } }],
      nextCursor: null,
    });

    await rename(away, join(root, 'B.mp3'));
    await home.scan();
    expect(await titles(list)).toBe('BBCDE');
  });

  test("a smart playlist is live, and a shared one goes by its reader's ratings", async () => {
    const list = (await create('Best', { query: 'rating>=4 sort:-rating limit:2', shared: true })).id;
    expect(await titles(list)).toBe('');
    await rateTracks(home.library, OWNER, ids('AB'), 4);
    await rateTracks(home.library, OWNER, ids('E'), 5);
    await rateTracks(home.library, CHILD, ids('C'), 5);
    expect([await titles(list), await titles(list, { as: CHILD_ID })]).toEqual(['EA', 'C']);
    expect(await getPlaylist(store, OWNER_ID, list)).toMatchObject({ kind: 'smart', trackCount: 2 });
    expect(await getPlaylist(store, CHILD_ID, list)).toMatchObject({ owner: 'owner', trackCount: 1 });
    await expect(addToPlaylist(home.library, OWNER, list, ids('A'))).rejects.toThrow(/smart playlist/);

    const edit = await editPlaylist(home.library, OWNER, list, { query: 'title:d' });
    await home.edit('B', { title: 'Bd' });
    expect(await titles(list)).toBe('BdD');
    await undo(edit);
    expect(await titles(list)).toBe('EA');
  });

  test("names are unique to their owner, and one's own playlist is found before a shared one", async () => {
    const shared = await create('Été', { shared: true });
    await create('Secret', '');
    await expect(create(' E\u0301te\u0301', '')).rejects.toThrow(/already have/);
    await expect(create('\n', '')).rejects.toThrow(/1 to 255/);
    expect(await playlistIdNamed(store, CHILD_ID, 'ete')).toBe(shared.id);
    await expect(playlistIdNamed(store, CHILD_ID, 'Secret')).rejects.toThrow(/no playlist/);
    const own = await create('Été', '', CHILD_ID);
    expect(await playlistIdNamed(store, CHILD_ID, 'Été')).toBe(own.id);
    await create('ÉTÉ', '');
    expect(await playlistIdNamed(store, OWNER_ID, 'Été')).toBe(shared.id);
    await expect(playlistIdNamed(store, OWNER_ID, 'ete')).rejects.toThrow(/Several/);
  });

  test('putting a playlist again changes only what differs, and a key outlasts a rename', async () => {
    const put = async (wanted) =>
      (await inBatch((tx, origin) => putPlaylist(tx, origin, { ownerId: OWNER_ID, name: 'Car', ...wanted })))
        .result;
    const [named, filed] = [{ trackIds: ids('AB?A') }, { key: 'lists/car.m3u', trackIds: ids('C') }];
    const [first, second] = [await put(named), await put(filed)];
    expect([await names(), await titles(first.id)]).toEqual([['Car', 'Car (2)'], 'ABA']);
    await editPlaylist(home.library, OWNER, second.id, { name: 'Van' });
    const position = await lastPosition(store);
    expect([await put(named), await put(filed)]).toMatchObject([{ outcome: 'unchanged' }, { name: 'Van' }]);
    expect(await lastPosition(store)).toBe(position);

    expect(await put({ selection: parseSelection('title:e') })).toEqual({ ...first, outcome: 'updated' });
    expect(await put({ selection: parseSelection('title:e') })).toMatchObject({ outcome: 'unchanged' });
    expect(await titles(first.id)).toBe('E');
  });

  test('undo reverses one change and keeps the later ones', async () => {
    const created = await create('Car', 'ABCD');
    const list = created.id;
    const removal = await removeFromPlaylist(home.library, OWNER, list, [{ position: 2 }, { position: 4 }]);
    const addition = await addToPlaylist(home.library, OWNER, list, ids('E'), { position: 1 });
    await forget('D');
    await undo(removal);
    expect(await titles(list, { includeMissing: true })).toBe('EABC');
    const move = await moveInPlaylist(home.library, OWNER, list, [{ trackId: id.C }], { position: 1 });
    await undo(addition);
    await undo(move);
    expect(await titles(list)).toBe('ABC');
    await expect(undo(move)).rejects.toThrow(/undone already/);

    const renaming = await editPlaylist(home.library, OWNER, list, { name: 'Van', shared: true });
    await expect(undo(created)).rejects.toThrow(/changed again since/);
    await undo(renaming);
    expect([await names(), await names(CHILD_ID)]).toEqual([['Car'], []]);

    const deletion = await deletePlaylist(home.library, OWNER, list);
    const namesake = await create('Car', '');
    const restoration = await undo(deletion);
    expect([await names(), await titles(list)]).toEqual([['Car', 'Car (2)'], 'ABC']);
    await undo(restoration);
    await undo(namesake);
    expect(await names()).toEqual([]);
  });

  test('members edit the tracks of a playlist together, undo their own changes, and nothing else', async () => {
    const { library } = home;
    const list = (await create('Car', 'AB')).id;
    const opened = await editPlaylist(library, OWNER, list, {
      collaborative: true,
      comment: ' For the road ',
    });
    expect(opened).toMatchObject({ shared: true, collaborative: true, comment: 'For the road' });
    const added = await addToPlaylist(library, CHILD, list, ids('C'));
    const owners = await addToPlaylist(library, OWNER, list, ids('D'));
    await moveInPlaylist(library, CHILD, list, [{ position: 2 }], { position: 1 });
    await undoBatch(library, CHILD, added.batch);
    expect(await titles(list)).toBe('BAD');

    await expect(undoBatch(library, CHILD, owners.batch)).rejects.toThrow(/no batch/i);
    for (const edit of [{ name: 'Mine' }, { shared: false }, { comment: '' }])
      await expect(editPlaylist(library, CHILD, list, edit)).rejects.toThrow('for its owner');
    await expect(deletePlaylist(library, CHILD, list)).rejects.toThrow('for its owner');
    const closed = await editPlaylist(library, OWNER, list, { shared: false });
    expect(await editPlaylist(library, OWNER, list, { shared: true })).toMatchObject({
      collaborative: false,
    });
    await expect(addToPlaylist(library, CHILD, list, ids('E'))).rejects.toThrow('Only its owner');
    await undo(closed);
    expect(await getPlaylist(store, CHILD_ID, list)).toMatchObject({ collaborative: true });
    await undo(opened);
    expect(await getPlaylist(store, OWNER_ID, list)).toMatchObject({ shared: false, comment: null });
  });

  test('an app may repeat a name, which an undo of something else leaves alone', async () => {
    await create('Car', 'A');
    const { id: twin } = await create('Car', { mayRepeatName: true });
    await undo(await addToPlaylist(home.library, OWNER, twin, ids('B')));
    expect(await names()).toEqual(['Car', 'Car']);
  });
});
