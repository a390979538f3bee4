import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { failureOf, useStandIn } from '../stand-in.fixture';

const { standIn, connect } = await useStandIn();
const BYTES = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 251));
const BIG = Buffer.alloc(40_000_000, 7);
const file = (content = BYTES) => ({ id: standIn.drive.addFile('a.mp3', 'root', content) });

describe.each([
  ['honours Range', {}],
  ['ignores Range', { ignoresRange: true }],
  ['sends less than was asked', { maxRangeBytes: 70_000 }],
])('when Drive %s', (_, quirks) => {
  it.each([
    [0, 10],
    [65_000, 200_000],
    [299_990, 100],
    [300_000, 10],
    [400_000, 10],
  ])('gives exactly the bytes from %d, %d long', async (start, length) => {
    standIn.drive.quirks = quirks;
    const [{ drive }, ref, expected] = [connect(), file(), BYTES.subarray(start, start + length)];
    expect((await drive.readRange(ref, start, length)).equals(expected)).toBe(true);
    const stream = await drive.openStream(ref, { start, end: start + length - 1 });
    expect(stream.fileSize).toBe(BYTES.length);
    expect((await buffer(stream)).equals(expected)).toBe(true);
  });

  it('streams a whole file, its tail and an empty file', async () => {
    standIn.drive.quirks = quirks;
    const { drive } = connect();
    expect((await buffer(await drive.openStream(file()))).equals(BYTES)).toBe(true);
    expect((await buffer(await drive.openStream(file(), { start: 9 }))).equals(BYTES.subarray(9))).toBe(true);
    expect(await drive.readRange(file(Buffer.alloc(0)), 0, 10)).toHaveLength(0);
  });
});

it('downloads only what was asked, in one request', async () => {
  await connect().drive.readRange(file(BIG), 1000, 4096);
  expect([standIn.requests.count('drive'), standIn.requests.downloadedBytes]).toEqual([1, 4096]);
});

it('hangs up on a big file that comes whole', async () => {
  standIn.drive.quirks = { ignoresRange: true };
  expect(await connect().drive.readRange(file(BIG), 0, 100)).toHaveLength(100);
  expect(standIn.requests.downloadedBytes).toBeLessThan(BIG.length / 2);
});

it.each(['short-range', 'reset-mid-body', 'html-200'])('reads a range again after %s', async (fault) => {
  standIn.faults.inject(fault);
  expect((await connect().drive.readRange(file(), 5, 1000)).equals(BYTES.subarray(5, 1005))).toBe(true);
  expect(standIn.requests.count('files.download')).toBe(2);
});

it('keeps a stream that its reader pauses for longer than the time-out', async () => {
  await connect().check();
  const stream = await connect({ timeoutMs: 1500 }).drive.openStream(file(BIG));
  await once(stream, 'readable');
  await sleep(1700);
  expect((await buffer(stream)).length).toBe(BIG.length);
});

it.each([
  ['stall-mid-body', 'unavailable'],
  ['reset-mid-body', 'unavailable'],
  ['short-range', 'bad-response'],
])('fails a stream on %s, and does not end it early', async (fault, expected) => {
  standIn.faults.inject(fault, { times: Infinity });
  const opening = connect({ timeoutMs: fault === 'stall-mid-body' ? 1000 : undefined }).drive.openStream(
    file(),
    { start: 1 },
  );
  expect((await failureOf(opening.then(buffer))).fault).toBe(expected);
});

it('ends a stalled stream when its signal fires', async () => {
  standIn.faults.inject('stall-mid-body');
  const controller = new AbortController();
  const stream = await connect().drive.openStream(file(), undefined, controller.signal);
  const failure = failureOf(buffer(stream));
  controller.abort();
  expect((await failure).fault).toBe('cancelled');
});

it('refuses before streaming when the file is gone or has no content', async () => {
  const { drive } = connect();
  expect((await failureOf(drive.openStream({ id: 'gone' }))).fault).toBe('not-found');
  expect((await failureOf(drive.openStream(standIn.sheets.create('S')))).fault).toBe('file-refused');
});
