import { id3Tag, makeAudio } from '@ledgerline/testing';
import { parseBuffer } from 'music-metadata';
import { bytesOf, textFrame } from '../reading/reading.fixture';
import { fileWith, tagsOf, write } from './writing.fixture';

const AUDIO = makeAudio();
const mp3 = (frames) =>
  bytesOf(
    id3Tag(
      4,
      Object.entries(frames).map(([id, text]) => textFrame(id, text)),
    ),
    AUDIO,
  );
const framesOf = async (bytes) =>
  Object.fromEntries(
    (await parseBuffer(bytes, { path: '.mp3' })).native['ID3v2.4'].map(({ id, value }) => [id, value]),
  );

describe('items that hold more than one field', () => {
  test.each([
    [{ TRCK: 'B2/8' }, { position: 'B2', trackTotal: 8 }],
    [{ TIT1: 'Suites' }, { grouping: 'Suites' }],
    [
      { TIT1: 'Suite', MVNM: 'Air', MVIN: '2/5' },
      { work: 'Suite', movement: 'Air', movementNumber: 2, movementTotal: 5 },
    ],
    [
      { TIT1: 'Suite', GRP1: 'Suites' },
      { work: 'Suite', grouping: 'Suites' },
    ],
    [
      { TIT1: 'Suites', MVNM: 'Air', TXXX: 'WORK\0Suite' },
      { work: 'Suite', movement: 'Air', grouping: 'Suites' },
    ],
  ])('%j is read as %j', async (frames, tags) => {
    expect(await tagsOf(mp3(frames))).toEqual(tags);
  });

  test.each([
    [{ TRCK: '3/12' }, { trackTotal: 14 }, { TRCK: '3/14' }],
    [{ TRCK: '3/12' }, { trackTotal: null }, { TRCK: '3' }],
    [{ TRCK: '3/12' }, { trackNumber: null }, { 'TXXX:TRACKTOTAL': '12' }],
    [{ TRCK: 'A1' }, { position: 'B1' }, { TRCK: 'B1' }],
    [{ TRCK: 'B1' }, { trackNumber: 5 }, { TRCK: '5', 'TXXX:VINYLTRACK': 'B1' }],
    [{ TIT1: 'Suites' }, { work: 'Suite' }, { TIT1: 'Suites', 'TXXX:WORK': 'Suite' }],
    [{ TIT1: 'Suite', GRP1: 'Suites' }, { work: 'Partita' }, { TIT1: 'Partita', GRP1: 'Suites' }],
    [{ TIT1: 'Suite', GRP1: 'Suites' }, { grouping: null }, { 'TXXX:WORK': 'Suite' }],
  ])('%j with %j is written as %j', async (frames, changes, written) => {
    expect(await framesOf(await write(fileWith(mp3(frames)), changes))).toEqual(written);
  });

  test('a grouping stays one when a movement is added', async () => {
    const written = await write(fileWith(mp3({ TIT1: 'Suites' })), { movement: 'Air' });
    expect(await tagsOf(written)).toEqual({ grouping: 'Suites', movement: 'Air' });
  });
});
