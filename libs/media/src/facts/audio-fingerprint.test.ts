import { id3Tag, makeAudio } from '@ledgerline/testing';
import { apeTag, bytesOf, fingerprintOf, id3v1, noise, textFrame } from '../reading/reading.fixture';

describe.each(['mp3', 'flac', 'wav'] as const)('%s', (format) => {
  it.each([1, 30])('of %d s keeps its fingerprint under any tags', async (seconds) => {
    const bare = makeAudio({ format, seconds });
    const id3 = id3Tag(4, [textFrame('TIT2', 'Title')], 0x10);
    const id3WithFooter = bytesOf(id3, '3DI', id3.subarray(3, 10));
    const retagged = [
      makeAudio({ format, seconds, tags: { title: 'Title' }, coverBytes: 200_000 }),
      bytesOf(id3WithFooter, id3Tag(3, [Buffer.alloc(999)]), bare),
      bytesOf(bare, id3v1('Title')),
      bytesOf(bare, apeTag({ Title: 'Title' }), 'LYRICSBEGIN000011LYRICS200', id3v1('Title')),
      bytesOf(bare, id3WithFooter),
    ];
    expect(await Promise.all(retagged.map(fingerprintOf))).toEqual(
      Array(retagged.length).fill(await fingerprintOf(bare)),
    );
  });

  it('has another fingerprint for other audio or another length', async () => {
    const files = [{ seed: 1 }, { seed: 2 }, { seed: 601 }, { seed: 1, seconds: 2 }].map((options) =>
      makeAudio({ format, ...options }),
    );
    expect(new Set(await Promise.all(files.map(fingerprintOf))).size).toBe(files.length);
  });
});

it('tells apart files that hold only a tag', async () => {
  const [one, other] = ['One', 'Two'].map((title) => id3Tag(4, [textFrame('TIT2', title)]));
  expect(await fingerprintOf(one)).not.toBe(await fingerprintOf(other));
});

it('gives the fingerprints that libraries have already stored', async () => {
  const files = [
    makeAudio(),
    makeAudio({ format: 'flac', seconds: 9 }),
    makeAudio({ format: 'wav', seconds: 9 }),
    noise(50_000, 1),
  ];
  expect(await Promise.all(files.map(fingerprintOf))).toMatchInlineSnapshot(`
   [
     "a8c7d1d7b1febf6ab8e15f6ece5f08dd",
     "67b6eec00a8d6f1f076836aad77df7df",
     "f70375a4356336573a0fafb066591968",
     "2f17ba134473fdfcb57015d3ac14c614",
   ]
  `);
});
