import { describeWith, makeAudio, memorySource, realSizeSamples } from '@ledgerline/testing';
import fc from 'fast-check';
import { readFileFacts } from '../facts/read-file-facts';
import { bufferedSource } from './buffered-source';
import { factsOf, noise } from './reading.fixture';

const FILE = noise(1_500_000, 1);

describe.each(['disk', 'network'] as const)('from %s', (kind) => {
  it('gives the bytes of the file, and fetches none twice', async () => {
    const reads = fc.array(fc.tuple(fc.nat(FILE.length + 1000), fc.nat(200_000)), { maxLength: 20 });
    const property = fc.asyncProperty(reads, async (ranges) => {
      const counted = memorySource(FILE);
      const source = bufferedSource(counted, kind);
      const parts = await Promise.all(ranges.map(([position, length]) => source.read(position, length)));
      expect(
        ranges.filter(([at, length], index) => !FILE.subarray(at, at + length).equals(parts[index])),
      ).toEqual([]);
      expect(counted.bytesRead).toBeLessThanOrEqual(FILE.length);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('does not remember a failed read', async () => {
    const failure = new Error('connection reset');
    let calls = 0;
    const read = (position, length) =>
      calls++ === 0 ? Promise.reject(failure) : memorySource(FILE).read(position, length);
    const source = bufferedSource({ size: FILE.length, read }, kind);
    await expect(source.read(0, 10)).rejects.toBe(failure);
    expect(await source.read(0, 10)).toEqual(FILE.subarray(0, 10));
  });

  it('gives what is left of a file that has shrunk', async () => {
    const source = bufferedSource({ ...memorySource(FILE.subarray(0, 100)), size: FILE.length }, kind);
    expect(await source.read(90, 500_000)).toHaveLength(10);
  });

  it.each(['mp3', 'flac', 'wav'] as const)('steps over a large cover in %s', async (format) => {
    const counted = memorySource(
      makeAudio({ format, tags: { title: 'Title' }, seconds: 250, coverBytes: 3_000_000 }),
    );
    expect((await readFileFacts(bufferedSource(counted, kind), 'song')).audio.hasCover).toBe(true);
    expect(counted.reads).toBeLessThanOrEqual(format === 'wav' ? 3 : 2);
    expect(counted.bytesRead).toBeLessThan(500_000);
  });
});

describeWith('ffmpeg', 'files of real size', () => {
  it('take at most 1.5 requests a track and under 5% of the bytes, and read as from a disk', async () => {
    const samples = await realSizeSamples();
    const total = { reads: 0, bytesRead: 0, size: 0 };
    for (const { name, bytes } of samples) {
      const counted = memorySource(bytes);
      const facts = await readFileFacts(bufferedSource(counted, 'network'), name);
      expect(facts).toEqual(await factsOf(bytes, 'disk'));
      expect(facts).toMatchObject({ tags: { album: 'Real Sizes' }, audio: { hasCover: true } });
      expect(facts.tags.durationMs).toBeGreaterThan(150_000);
      for (const key of Object.keys(total)) total[key] += counted[key];
    }
    expect(total.reads / samples.length).toBeLessThanOrEqual(1.5);
    expect(total.bytesRead / total.size).toBeLessThan(0.05);
  });
});
