import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { magnatuneSongs, savedEveryWay, tempFolder, zipOf } from '@ledgerline/testing';
import { readCatalogue } from './read-catalogue';

const SONGS = magnatuneSongs([
  {
    ...{ artist: 'Zoë', albumname: 'Été', trackname: '“Œuvre”', tracknum: '03', seconds: 95 },
    ...{ launchdate: '2006-06-15', magnatunegenres: 'Jazz,New Age', mp3genre: 'Other' },
    ...{ artistdesc: 'Two\nlines', url: 'http://shop.example/one.mp3' },
  },
]);

async function read(content) {
  const file = join(tempFolder(), 'catalogue');
  writeFileSync(file, content);
  const tracks = [];
  for await (const track of readCatalogue(file)) tracks.push(track);
  return tracks;
}

test('reads the song list the same however it was saved or zipped', async () => {
  const tracks = await read(SONGS);
  expect(tracks).toEqual([
    {
      url: 'http://shop.example/one.mp3',
      tags: {
        ...{ title: '“Œuvre”', artist: 'Zoë', album: 'Été', genre: 'Jazz; New Age' },
        ...{ year: 2006, trackNumber: 3, durationMs: 95_000 },
      },
      details: { description: 'Two\nlines', publishedAt: '2006-06-15T00:00:00.000Z' },
    },
  ]);
  for (const [way, bytes] of savedEveryWay(SONGS)) {
    const zip = zipOf({ 'README.txt': 'Hello', '__MACOSX/._songs.xml': 'x', 'info/songs.xml': bytes });
    expect([way, await read(bytes), await read(zip)]).toEqual([way, tracks, tracks]);
  }
});

test("in the album list, tracks inherit their album's fields", async () => {
  const tracks = await read(`<AllAlbums><Album><artist>Zoë</artist><albumname>Été</albumname>
    <Track><trackname>One</trackname><url>http://shop.example/1</url></Track>
    <Track><trackname>Two</trackname><artist>Guest</artist><url>http://shop.example/2</url></Track>
  </Album></AllAlbums>`);
  expect(tracks.map(({ tags }) => [tags.title, tags.artist, tags.album])).toEqual([
    ['One', 'Zoë', 'Été'],
    ['Two', 'Guest', 'Été'],
  ]);
});

const swelling = () => ({ 'song_info.xml': Buffer.alloc(20 * 2 ** 20, '<a/>').fill('<AllSongs>  ', 0, 12) });
const withWrongChecksum = () => {
  const zip = zipOf({ 'song_info.xml': SONGS });
  zip[zip.indexOf('PK\x01\x02') + 16] ^= 1;
  return zip;
};

test.each([
  ['swells', () => zipOf(swelling()), /more than 200 times its size/],
  ['states a huge size', () => zipOf({ 'a.xml': SONGS }, 2 ** 31), /limit of 512 MiB/],
  ['understates its size', () => zipOf(swelling(), 1000), /cut off or damaged \(too many bytes/],
  ['holds another zip', () => zipOf({ 'inner.zip': zipOf({ 'a.xml': SONGS }) }), /exactly one XML file/],
  ['holds too many files', () => zipOf({ ...Array(1001).fill('') }), /limit of 1000 files/],
  ['is cut off', () => zipOf({ 'a.xml': SONGS }).subarray(0, 100), /cut off or damaged/],
  ['fails its checksum', withWrongChecksum, /checksum/],
  ['holds other XML', () => zipOf({ 'a.xml': '<rss/>' }), /not a Magnatune catalogue/],
])('refuses a zip that %s', (_, make, message) => expect(read(make())).rejects.toThrow(message));
