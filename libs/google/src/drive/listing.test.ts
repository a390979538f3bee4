import { failureOf, useStandIn } from '../stand-in.fixture';

const { standIn, connect } = await useStandIn();
const BYTES = Buffer.from('music');
const names = (files) => files?.map((file) => file.name).sort() ?? null;

function folderOf(count, parent = 'root', options = {}) {
  const id = standIn.drive.addFolder('Album', parent, options);
  for (let n = 0; n < count; n++) standIn.drive.addFile(`${n}.mp3`, id, BYTES);
  return { id, ...options };
}

describe('getFile', () => {
  it('gives typed metadata, also from the trash, and null once the file is gone', async () => {
    const { drive } = connect();
    const folder = folderOf(0);
    const id = standIn.drive.addFile('a/b.flac', folder.id, BYTES, { mimeType: 'application/x-flac' });
    standIn.drive.trash(folder.id);
    expect(await drive.getFile({ id })).toEqual({
      id,
      name: 'a/b.flac',
      mimeType: 'application/x-flac',
      parents: [folder.id],
      trashed: true,
      size: 5,
      md5Checksum: expect.stringMatching(/^[0-9a-f]{32}$/),
      modifiedTime: expect.stringMatching(/Z$/),
      version: '1',
    });
    standIn.drive.delete(folder.id);
    expect(await drive.getFile({ id })).toBeNull();
  });

  it('reaches shared drives, and items behind a resource key', async () => {
    const { drive } = connect();
    const driveId = standIn.drive.addSharedDrive('Family');
    const folder = folderOf(2, driveId, { resourceKey: '0-key' });
    const shortcut = await drive.getFile({ id: standIn.drive.addShortcut('Link', 'root', folder.id) });
    expect(shortcut.shortcutDetails).toMatchObject({ targetId: folder.id, targetResourceKey: '0-key' });
    expect(await drive.getFile({ id: folder.id })).toBeNull();
    expect(await drive.getFile(folder)).toMatchObject({ driveId, resourceKey: '0-key' });
    expect(await drive.listChildren(folder)).toHaveLength(2);
    expect(await drive.listChildren({ ...folder, driveId })).toHaveLength(2);
  });
});

describe('listChildren', () => {
  it('lists 2,500 files in three requests, without trashed ones', async () => {
    const folder = folderOf(2500);
    standIn.drive.trash(standIn.drive.addFile('old.mp3', folder.id, BYTES));
    expect(await connect().drive.listChildren(folder)).toHaveLength(2500);
    expect(standIn.requests.count('drive')).toBe(3);
  });

  it('reads through short, empty and overlapping pages', async () => {
    standIn.drive.quirks = { pageSize: 2, emptyPages: true, overlappingPages: true };
    expect(await connect().drive.listChildren(folderOf(5))).toHaveLength(5);
  });

  it('starts again once when a page token is refused, and gives up the second time', async () => {
    const [{ drive }, folder] = [connect(), folderOf(5)];
    standIn.drive.quirks = { pageSize: 2 };
    standIn.faults.inject('page-token-refused');
    expect(await drive.listChildren(folder)).toHaveLength(5);
    standIn.faults.inject('page-token-refused', { times: 2 });
    expect((await failureOf(drive.listChildren(folder))).fault).toBe('cursor-refused');
  });

  it('refuses an incomplete search', async () => {
    standIn.drive.quirks = { incompleteSearch: true };
    expect((await failureOf(connect().drive.listChildren(folderOf(4)))).fault).toBe('incomplete');
  });

  it.each(['not-found', 'empty-listing'])('tells an empty folder from an unshared one (%s)', async (how) => {
    const [{ drive }, unshared] = [connect(), folderOf(2)];
    standIn.drive.unshare(unshared.id, how);
    expect(await drive.listChildren(folderOf(0))).toEqual([]);
    expect(await drive.listChildren(unshared)).toBeNull();
  });
});

describe('listChildrenOfMany', () => {
  it('lists 100 folders in three requests', async () => {
    const folders = Array.from({ length: 100 }, () => folderOf(3));
    const answers = await connect().drive.listChildrenOfMany(folders);
    expect(folders.map(({ id }) => answers.get(id).length)).toEqual(folders.map(() => 3));
    expect(standIn.requests.count('drive')).toBe(3);
  });

  it.each([
    ['drops some parents', { dropsParent: (_, index) => index % 2 === 0 }],
    ['drops every parent', { dropsParent: () => true }],
    ['names no parents', { omitsParents: true }],
  ])('answers in full when Drive %s', async (_, quirks) => {
    const folders = [1, 2, 0, 3].map((count) => folderOf(count));
    standIn.drive.quirks = quirks;
    const answers = await connect().drive.listChildrenOfMany(folders);
    expect(folders.map(({ id }) => answers.get(id).length)).toEqual([1, 2, 0, 3]);
  });

  it('answers for the others when one folder is out of reach', async () => {
    const [lost, kept] = [folderOf(1), folderOf(1)];
    standIn.drive.unshare(lost.id, 'not-found');
    const answers = await connect().drive.listChildrenOfMany([lost, kept]);
    expect([lost, kept].map(({ id }) => names(answers.get(id)))).toEqual([null, ['0.mp3']]);
  });
});

it('finds untrashed spreadsheets by their exact names', async () => {
  const awkward = "Guns N' Roses \\ 2";
  for (const name of ['Library', 'library', 'Library 2', awkward]) standIn.sheets.create(name);
  standIn.drive.trash(standIn.sheets.create('Library').id);
  standIn.drive.addFolder('Library');
  expect(names(await connect().drive.findSpreadsheets(['Library', awkward]))).toEqual([awkward, 'Library']);
});
