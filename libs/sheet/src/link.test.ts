import { DRIVE_PLAYER_HEADER } from '@ledgerline/domain';
import { makeAudio } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { listConflicts } from './conflicts';
import { AUDIO, row, typeIn, valueIn } from './household.fixture';
import { linkSheet, sheetStatus, unlinkSheet } from './link-sheet';
import { TRACKS, useStandIn } from './stand-in.fixture';

const scene = useStandIn();
const TEN_COLUMNS = DRIVE_PLAYER_HEADER.toSpliced(8, 0, 'composer');

function driveWithSong() {
  const { drive } = scene.google;
  const folderId = drive.addFolder('AC/DC');
  const tags = { title: 'Tagged', artist: 'Tagged', album: 'Tagged' };
  drive.addFile('Song.mp3', drive.addFolder('Album', folderId), makeAudio({ tags }), { id: 'song' });
  return folderId;
}

test.each([
  ["today's layout", 'folders', 'ACDC', DRIVE_PLAYER_HEADER],
  ['the layout with a composer', 'folders', 'ACDC', TEN_COLUMNS],
  ['the layout without a duration', 'folders', 'ACDC', TEN_COLUMNS.toSpliced(6, 1)],
  ['the layout of two tabs', 'scan_folders', 'tracks', TEN_COLUMNS.toSpliced(6, 1)],
  ['a tab that was renamed', 'folders', 'Loud', DRIVE_PLAYER_HEADER],
])(
  "a new machine finds DrivePlayer's Sheet with %s, and the scan keeps what it restored",
  async (_, index, title, header) => {
    const cells = { drive_id: 'song', title: 'Song', artist: 'Curated', year: '1980', comment: 'Fine' };
    const sheet = scene.google.sheets.create('DrivePlayer Library', {
      [index]: [
        ['drive_id', 'name'],
        [driveWithSong(), 'AC/DC'],
      ],
      [title]: [header, header.map((name) => cells[name] ?? '')],
    });
    const home = await scene.open();
    const linked = await linkSheet(home.library, OWNER, undefined);
    expect(linked).toMatchObject({ spreadsheetId: sheet.id, pulled: { foldersAdded: 1, tracksAdded: 1 } });
    expect(await home.isAtRest()).toBe(true);

    await home.scan();
    expect(await home.track('song')).toMatchObject({
      title: 'Song',
      artist: 'Curated',
      album: 'Tagged',
      year: 1980,
      comment: 'Fine',
      codec: 'mp3',
    });
    expect(await home.changes()).toEqual({ rowsUpdated: 1 });
    expect([
      sheet.tabs().length,
      sheet.tab(title).rows()[0],
      valueIn(sheet.tab(title), 'song', 'album'),
    ]).toEqual([2, header, 'Tagged']);
  },
);

test('a title that only repeats the id is no title', async () => {
  const home = await scene.open();
  await home.link(
    scene.google.sheets.create('Old', {
      folders: [
        ['drive_id', 'name'],
        [driveWithSong(), 'AC/DC'],
      ],
      ACDC: [DRIVE_PLAYER_HEADER, ['song', 'song']],
    }),
  );
  await home.scan();
  await home.sync();
  expect(valueIn(home.sheet.tab('ACDC'), 'song', 'title')).toBe('Tagged');
});

test('a large restore lists the folder instead of asking about each file', async () => {
  const { drive, sheets, requests } = scene.google;
  const folderId = drive.addFolder('Music');
  const rows = Array.from({ length: 300 }, (_, n) => [
    drive.addFile(`${n}.mp3`, folderId, AUDIO),
    `Song ${n}`,
  ]);
  const home = await scene.open();
  const pulled = await home.link(
    sheets.create('Old', {
      folders: [
        ['drive_id', 'name'],
        [folderId, 'Music'],
      ],
      Music: [DRIVE_PLAYER_HEADER, ...rows],
    }),
  );
  expect(pulled.tracksAdded).toBe(300);
  expect(requests.count('drive')).toBeLessThan(10);
});

test('linking a curated Sheet reverts nothing in it but what was edited here', async () => {
  const home = await scene.open();
  await home.addFolder('Music', { ...TRACKS, dog: { title: 'Dog', durationMs: 215_000 } });
  await home.edit('bee', { title: 'Edited' });
  const rows = [
    row('ant', { title: 'Curated' }),
    row('bee', { title: 'Curated' }),
    row('dog', { title: 'Dog', duration_ms: 215_040 }),
  ];
  expect(
    await home.link(scene.google.sheets.create('Old', { Music: [DRIVE_PLAYER_HEADER, ...rows] })),
  ).toBeNull();
  expect(await home.changes()).toEqual({ tracksUpdated: 1, rowsUpdated: 2, rowsAdded: 1, conflicts: 1 });
  expect((await home.tracks()).map(({ title }) => title).sort()).toEqual(['Cat', 'Curated', 'Dog', 'Edited']);
  expect(await listConflicts(home.library, OWNER)).toMatchObject([{ sheetValue: 'Curated' }]);
  expect(await home.isAtRest()).toBe(true);
});

test('an address that names no usable spreadsheet changes nothing', async () => {
  const { home, folderId } = await scene.inStep();
  const events = await home.events();
  const link = (address) => linkSheet(home.library, OWNER, address);
  await expect(link('mistyped')).rejects.toThrow(/mistyped was not found/);
  await expect(link('not an id')).rejects.toThrow(/neither/);
  await expect(link(folderId)).rejects.toThrow(/not a Google spreadsheet/);
  scene.google.sheets.create('DrivePlayer Library');
  await expect(link(undefined)).rejects.toThrow(/Several spreadsheets/);
  expect(await home.events()).toEqual(events);
});

test('a second Sheet is made only once the first is unlinked or trashed, and starts afresh', async () => {
  const { home } = await scene.inStep();
  await expect(home.create()).rejects.toMatchObject({
    message: expect.stringMatching(/linked already/),
    hint: expect.stringMatching(/sheet unlink/),
  });
  scene.google.drive.trash(home.sheet.id);
  await home.create();
  expect(await home.changes()).toEqual({ rowsAdded: 3 });
});

test('a Sheet that is linked again carries on where it stopped', async () => {
  const { home, tab } = await scene.inStep();
  await home.edit('ant', { title: 'Antelope' });
  await home.sync();
  await unlinkSheet(home.library, OWNER);
  expect((await sheetStatus(home.library.store)).linked).toBe(false);
  await expect(home.sync()).rejects.toThrow(/No Sheet is linked/);
  typeIn(tab, 'ant', 'title', 'Aardvark');
  await home.link(home.sheet);
  expect(await home.changes()).toEqual({ tracksUpdated: 1 });
});

test('a service account is told to have a Sheet shared with it, and can fill a blank one', async () => {
  const home = await scene.open(scene.google.envFor('service_account'));
  await home.addFolder('Music', TRACKS);
  await expect(home.create()).rejects.toThrow(/share it with .*@.* as editor/);
  await home.link(scene.google.sheets.create('Blank'));
  await home.sync();
  expect(home.sheet.tabs().map((tab) => [tab.title, tab.rows().length])).toEqual([
    ['Sheet1', 0],
    ['folders', 2],
    ['Music', 4],
  ]);
});
