import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { EXTRA_KINDS, messageOf, unavailable, type Chapter, type LyricLine } from '@ledgerline/domain';
import { coverOf, trackExtras, type CoverInfo, type TrackExtras } from '@ledgerline/sources';
import { action } from '../command-context';
import { count, tell } from '../terminal/output';
import { clockTime } from './template';

export interface CoverFlags {
  out?: string;
  size?: number;
}

export interface ExtrasFlags {
  encoding?: string;
}

export const cover = action(async ({ library, caller, answer }, id: string, { out, size }: CoverFlags) => {
  const { bytes, ...found } = await coverOf(library, caller, id, size);
  const path = out === undefined ? null : resolve(out);
  if (path !== null) {
    await writeFile(path, bytes).catch((error: unknown) => {
      throw unavailable(`Cannot save the cover: ${messageOf(error)}. Check --out.`);
    });
  }
  await answer({ path, size: bytes.length, ...found }, () => [
    path === null
      ? `The cover is ${describeArt(found)}. --out FILE saves it.`
      : `Saved ${describeArt(found)} as ${path}.`,
  ]);
});

export const lyrics = action(async ({ library, caller, answer }, id: string, { encoding }: ExtrasFlags) => {
  const { lyrics: all = [], problems } = await trackExtras(library, caller, id, {
    kinds: ['lyrics'],
    encoding,
  });
  await answer(all, ([best]) => best?.lines.map(lrcLine) ?? []);
  if (all.length === 0 && problems.length > 0) throw unavailable(problems.join(' '));
  problems.forEach(tell);
  if (all.length === 0)
    tell('The track has no lyrics. An .lrc file of the same name beside it would be read.');
});

export const chapters = action(async ({ library, caller, answer }, id: string) => {
  const { chapters: all = [], problems } = await trackExtras(library, caller, id, { kinds: ['chapters'] });
  await answer(all, () => all.map(chapterLine));
  if (all.length === 0 && problems.length > 0) throw unavailable(problems.join(' '));
  problems.forEach(tell);
  if (all.length === 0) tell('The track has no chapters.');
});

export const extras = action(
  async ({ library, caller, answer }, id: string, named: readonly string[], { encoding }: ExtrasFlags) => {
    const kinds = EXTRA_KINDS.filter((kind) => named.length === 0 || named.includes(kind));
    const found = await trackExtras(library, caller, id, { kinds, encoding });
    await answer(found, describeExtras);
    found.problems.forEach(tell);
  },
);

function describeArt({ origin, name }: CoverInfo): string {
  return origin === 'tags' ? `the picture in ${name}` : name;
}

function chapterLine({ startMs, title }: Chapter): string {
  return `${clockTime(startMs).padStart(8)}  ${title}`;
}

function lrcLine({ startMs, text }: LyricLine): string {
  if (startMs === null) return text;
  const [minutes, hundredths] = [Math.floor(startMs / 60_000), Math.floor((startMs % 60_000) / 10)];
  return `[${String(minutes).padStart(2, '0')}:${(hundredths / 100).toFixed(2).padStart(5, '0')}]${text}`;
}

function describeExtras({ lyrics: all, art, musicbrainz, chapters: marks }: TrackExtras): string[] {
  const section = (kind: string, lines: string[] | undefined): string[] =>
    (lines?.length === 0 ? ['none'] : (lines ?? [])).map((line) => `${kind}: ${line}`);
  const lyricsLines = all?.map(
    ({ lines, synced, origin }) =>
      `${count(lines.length, synced ? 'timed line' : 'line')} in ${origin === 'tags' ? 'the tags' : 'an .lrc file'}`,
  );
  return [
    ...section('lyrics', lyricsLines),
    ...section('art', art === null ? [] : art && [describeArt(art)]),
    ...section(
      'musicbrainz',
      musicbrainz && Object.entries(musicbrainz).map(([entity, ids]) => `${entity} ${ids.join(' ')}`),
    ),
    ...section(
      'chapters',
      marks?.map((chapter) => chapterLine(chapter).trim()),
    ),
  ];
}
