import { editionNames } from './edition-names';

const PLAIN = { version: null, year: 1993, codecs: ['mp3'], trackCount: 2 };

test.each([
  [[{}], [null]],
  [[{ version: 'Deluxe' }], ['Deluxe']],
  [
    [{}, { version: 'Deluxe', trackCount: 3 }],
    [null, 'Deluxe'],
  ],
  [
    [{}, { year: 2000 }],
    ['1993', '2000'],
  ],
  [
    [{}, { codecs: ['flac', 'mp3'] }],
    ['MP3', 'FLAC/MP3'],
  ],
  [
    [{}, { trackCount: 1 }],
    ['2 tracks', '1 track'],
  ],
  [
    [{}, {}],
    ['Edition 1', 'Edition 2'],
  ],
])('editions %j are named %j', (editions, names) => {
  expect(editionNames(editions.map((edition) => ({ ...PLAIN, ...edition })))).toEqual(names);
});
