import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { changeSetting, readConfig } from '@ledgerline/library';
import { drawCover } from '@ledgerline/media';
import {
  describeOnBothDatabases,
  makeAudio,
  startGoogleStandIn,
  tempFolder,
  writeAudio,
} from '@ledgerline/testing';
import sharp from 'sharp';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { diskShelf, driveShelf } from '../life/shelves.fixture';
import { trackExtras } from './extras';
import { albumCover, coverOf, trackCover } from './find-cover';

const [RED, GREEN] = [drawCover([250, 0, 0], 300), drawCover([0, 250, 0], 300)];
let home: TestLibrary;
let root;

/** The embedded pictures of test files are blue. */
async function colourOf({ bytes }) {
  const means = (await sharp(bytes).stats()).channels.map(({ mean }) => mean);
  return ['red', 'green', 'blue'][means.indexOf(Math.max(...means))];
}
const ofTrack = async (title, size?) => trackCover(home.library, OWNER, (await home.titled(title)).id, size);
const ofAlbum = async (title) => albumCover(home.library, OWNER, (await home.titled(title)).albumId);
const song = (title, options = {}) => ({
  tags: { title, album: 'Album', albumArtist: 'Band' },
  seed: title.length,
  ...options,
});

afterEach(() => home?.library.close());

describe('covers on a disk', () => {
  beforeEach(async () => {
    [home, root] = [await TestLibrary.open(), tempFolder()];
    await writeAudio(join(root, 'Album/CD1/a.mp3'), song('Bare'));
    await writeAudio(join(root, 'Album/CD1/b.flac'), song('Pictured', { coverBytes: 500 }));
    await home.scan([root]);
  });

  test("a track prefers its tags and then its own folder; an album prefers the album's folder", async () => {
    await expect(ofTrack('Bare')).rejects.toMatchObject({ kind: 'not-found' });
    expect(await colourOf(await ofAlbum('Bare'))).toBe('blue');
    writeFileSync(join(root, 'Album/FOLDER.PNG'), RED);
    expect(await colourOf(await ofTrack('Bare'))).toBe('red');
    writeFileSync(join(root, 'Album/CD1/Front.jpg'), GREEN);
    const covers = [await ofTrack('Pictured'), await ofTrack('Bare'), await ofAlbum('Bare')];
    expect(await Promise.all(covers.map(colourOf))).toEqual(['blue', 'green', 'red']);
  });

  test('a cover is a JPEG of a fixed size, never enlarged, and follows its image', async () => {
    writeFileSync(join(root, 'Album/cover.png'), RED);
    const [small, large] = [await ofTrack('Bare', 100), await ofTrack('Bare', 1000)];
    expect(await sharp(small.bytes).metadata()).toMatchObject({ format: 'jpeg', width: 128 });
    expect((await sharp(large.bytes).metadata()).width).toBe(300);
    expect((await ofTrack('Bare', 128)).version).toBe(small.version);

    writeFileSync(join(root, 'Album/cover.png'), drawCover([0, 250, 0], 200));
    const changed = await ofTrack('Bare', 100);
    expect([await colourOf(changed), changed.version === small.version]).toEqual(['green', false]);
  });

  test.each([
    ['SVG', () => '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'],
    ['a cut image', () => RED.subarray(0, 200)],
    ['too many bytes', () => drawCover([250, 0, 0], 8, 17 * 2 ** 20)],
    [
      'too many pixels',
      () =>
        sharp(RED)
          .resize(8000, 7000, { kernel: 'nearest' })
          .extractChannel(0)
          .png({ compressionLevel: 1 })
          .toBuffer(),
    ],
  ])('%s under the best name gives way to the next image', async (_, bytes) => {
    writeFileSync(join(root, 'Album/cover.png'), await bytes());
    writeFileSync(join(root, 'Album/folder.png'), GREEN);
    expect((await ofAlbum('Bare')).name).toBe('folder.png');
  });

  test('the cache keeps to its limit', async () => {
    await changeSetting(home.library, OWNER, 'covers.cacheMegabytes', '1');
    const folder = join(home.library.config.dataFolder, 'cache/covers');
    await ofTrack('Pictured', 64);
    await home.library.close();
    home = await TestLibrary.open({ LEDGERLINE_DATA: home.library.config.dataFolder });
    writeFileSync(join(folder, '0'.repeat(20)), Buffer.alloc(999_000));
    writeFileSync(join(folder, 'not-ours'), '');
    const { version } = await ofTrack('Pictured', 128);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining([version, 'not-ours']));
    expect(
      readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0),
    ).toBeLessThan(800_000);
  });

  test('a cover is served even if it cannot be cached', async () => {
    writeFileSync(home.library.config.cacheFolder, 'in the way');
    expect(await colourOf(await ofTrack('Pictured'))).toBe('blue');
  });

  test('without a chosen data folder, the cache is the XDG one', () => {
    expect(readConfig({ XDG_CACHE_HOME: '/fast' }).cacheFolder).toBe('/fast/ledgerline');
  });
});

describeOnBothDatabases('covers and lyrics on Drive', (database) => {
  let google;
  beforeAll(async () => (google = await startGoogleStandIn({ retryBaseMs: 1 })));
  afterAll(() => google.close());

  test('come by ranges, are cached, and follow their files', async () => {
    home = await TestLibrary.open({ ...google.env, DATABASE_URL: await database.newUrl() });
    const { drive, requests } = google;
    const album = drive.addFolder('Album');
    const disc = drive.addFolder('Disc 1', album);
    const audio = makeAudio(song('Pictured', { coverBytes: 100_000, seconds: 200 }));
    drive.addFile('a.mp3', disc, audio);
    drive.addFile('A.lrc', disc, Buffer.from('[00:01]La'));
    const image = drive.addFile('Cover.png', album, RED);
    await home.scan([`drive:${album}`]);

    requests.clear();
    expect(await colourOf(await ofTrack('Pictured'))).toBe('blue');
    expect(requests.downloadedBytes).toBeLessThan(audio.length / 10);
    requests.clear();
    await ofTrack('Pictured');
    expect(requests.count()).toBe(0);

    expect(await colourOf(await ofAlbum('Pictured'))).toBe('red');
    requests.clear();
    await ofAlbum('Pictured');
    expect([requests.count(), requests.downloadedBytes]).toEqual([1, 0]);
    drive.replaceContent(image, GREEN);
    expect(await colourOf(await ofAlbum('Pictured'))).toBe('green');

    const { lyrics } = await trackExtras(home.library, OWNER, (await home.titled('Pictured')).id);
    expect(lyrics).toMatchObject([{ origin: 'file', lines: [{ startMs: 1000, text: 'La' }] }]);
  });
});

test.each(['disk', 'drive'])(
  "on a %s, an album's and an artist's folder are told by what they hold",
  async (kind) => {
    const google = await startGoogleStandIn();
    home = await TestLibrary.open(google.env);
    const shelf =
      kind === 'disk' ? diskShelf('Music', tempFolder()) : driveShelf('Music', google.drive, () => false);
    const songs = [
      ['Band/Numbered/1-CD', 'Numbered', 1],
      ['Band/Numbered/2-CD', 'Numbered', 2],
      ['Band/Named/Dawn', 'Named', 1],
      ['Band/Named/Dusk', 'Named', 2],
      ['Band/Apart I', 'Apart', 1],
      ['Band/Apart II', 'Apart', 2],
      ['Solo', 'Solo', 1, 'Ann'],
    ];
    for (const [seed, [folder, album, discNumber, albumArtist = 'Band']] of songs.entries()) {
      const tags = {
        title: `${album} ${discNumber}`,
        album,
        artist: albumArtist,
        albumArtist,
        discNumber,
        trackNumber: 1,
      };
      shelf.write(`${folder}/1.mp3`, makeAudio({ tags, seed }));
      shelf.write(`${folder}/folder.jpg`, GREEN);
    }
    for (const path of ['Band/Numbered/folder.jpg', 'Band/Named/folder.jpg', 'Band/Artist.JPG', 'artist.jpg'])
      shelf.write(path, RED);
    shelf.write('Band/folder.jpg', drawCover([0, 0, 250], 300));
    try {
      await home.scan([shelf.address]);
      const ofArtist = async (title) => coverOf(home.library, OWNER, (await home.titled(title)).artistIds[0]);
      const covers = [
        ofAlbum('Numbered 1'),
        ofAlbum('Named 2'),
        ofAlbum('Apart 1'),
        ofArtist('Apart 1'),
        ofArtist('Solo 1'),
      ];
      expect(await Promise.all((await Promise.all(covers)).map(colourOf))).toEqual([
        'red',
        'red',
        'green',
        'red',
        'green',
      ]);
    } finally {
      await google.close();
    }
  },
);
