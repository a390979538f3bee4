import { parseMissingAge } from './bulk-selection';
import { groupDuplicates } from './duplicates';

const copy = (id, traits = {}) => ({
  id,
  fingerprint: id,
  foldedArtist: 'ada',
  foldedTitle: 'ant',
  durationMs: 200_000,
  lossless: false,
  bitsPerSample: null,
  sampleRate: 44_100,
  bitrate: 128_000,
  isLocal: true,
  fieldsFilled: 3,
  addedAt: '2026-01-01',
  ...traits,
});
const idsOf = (copies) => groupDuplicates(copies, 3000).map((set) => set.ids);

test('the best copy is lossless, then of the highest bitrate, then the best tagged, local and oldest', () => {
  const inOrder = [
    copy('g', { lossless: true, bitsPerSample: 24, bitrate: 100_000 }),
    copy('f', { lossless: true, bitsPerSample: 16, bitrate: 1_411_000 }),
    copy('e', { bitrate: 320_000 }),
    copy('d', { fieldsFilled: 6, isLocal: false }),
    copy('c', { addedAt: '2025-01-01' }),
    copy('b'),
    copy('a', { isLocal: false }),
  ];
  expect(idsOf(inOrder.toReversed())).toEqual([[...'gfedcba']]);
});

test('takes of slowly growing length do not chain into one group', () => {
  const takes = [0, 2, 4, 6, 20].map((extra) => copy(`t${extra}`, { durationMs: 200_000 + extra * 1000 }));
  expect(idsOf(takes)).toEqual([
    ['t0', 't2'],
    ['t4', 't6'],
  ]);
});

test('a blank artist, title, length or fingerprint matches nothing', () => {
  const blanks = [{ foldedArtist: '' }, { foldedTitle: '' }, { durationMs: null }];
  const copies = blanks.flatMap((blank, at) =>
    ['a', 'b'].map((id) => copy(id + at, { ...blank, fingerprint: null })),
  );
  expect(idsOf(copies)).toEqual([]);
});

test('a track that is a double in both ways joins the two groups', () => {
  const sameAudio = [copy('a'), copy('b', { fingerprint: 'a', foldedTitle: 'track 1' })];
  expect(groupDuplicates(sameAudio, 3000)).toEqual([{ reason: 'same-audio', ids: ['a', 'b'] }]);
  expect(groupDuplicates([...sameAudio, copy('c')], 3000)).toEqual([
    { reason: 'same-song', ids: ['a', 'b', 'c'] },
  ]);
});

test('an age needs a unit that is not ambiguous', () => {
  expect(
    ['12h', '30D', '2 weeks', '6mo', '1 year'].map((text) => parseMissingAge(text) / 86_400_000),
  ).toEqual([0.5, 30, 14, 180, 365]);
  for (const text of ['', '30', '6m', '-1d', '1constructor'])
    expect(() => parseMissingAge(text)).toThrow('is not an age');
});
