import { splitList } from '@ledgerline/domain';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { CORPUS_FOLDER } from '../services/machine';

/** The folder that holds the corpus's audio files, or null when it is absent. */
export const corpusFolder: string | null = existsSync(join(CORPUS_FOLDER, 'expected.json'))
  ? join(CORPUS_FOLDER, 'audio')
  : null;

const FIELDS = [
  'title',
  'artist',
  'album',
  'albumArtist',
  'genre',
  'year',
  'trackNumber',
  'discNumber',
  'durationMs',
  'sampleRate',
  'channels',
] as const;

export type CorpusFields = Partial<Record<(typeof FIELDS)[number], string | number | null>>;

const expectedValue = z.union([z.string(), z.number(), z.array(z.string())]);
const expectations = z.record(z.string(), z.partialRecord(z.enum(FIELDS), expectedValue));

function matches(field: string, expected: z.infer<typeof expectedValue>, found: unknown): boolean {
  if (Array.isArray(expected)) {
    return typeof found === 'string' && expected.every((value) => splitList(found).includes(value));
  }
  if (field === 'durationMs' && typeof expected === 'number' && typeof found === 'number') {
    return Math.abs(found - expected) <= Math.max(100, expected * 0.02);
  }
  return found === expected;
}

/** Compares what was read, by file name, with what the corpus expects. A file left out is wrong in every field. */
export function scoreCorpus(found: ReadonlyMap<string, CorpusFields>): { checked: number; wrong: string[] } {
  const files = expectations.parse(JSON.parse(readFileSync(join(CORPUS_FOLDER, 'expected.json'), 'utf8')));
  const byName = new Map([...found].map(([name, fields]) => [name.normalize(), fields]));
  const wrong: string[] = [];
  let checked = 0;
  for (const [name, fields] of Object.entries(files)) {
    for (const field of FIELDS) {
      const [expected, value] = [fields[field], byName.get(name.normalize())?.[field]];
      if (expected === undefined) continue;
      checked += 1;
      if (matches(field, expected, value)) continue;
      wrong.push(`${name}: ${field} is ${JSON.stringify(value)}, not ${JSON.stringify(expected)}`);
    }
  }
  return { checked, wrong };
}
