import { groupBy } from '../collections';
import type { Column } from './column';

const PLACEHOLDER = /^(?:(?:audio ?)?track|title|untitled|unknown|piste|titel|pista)?[\s_#-]*\d*$/;

/** Whether a row got a name in place of what a ripper calls a track that it does not know. */
export function isNamed(column: Column, row: number): boolean {
  return PLACEHOLDER.test(column.wasAt(row)) && !PLACEHOLDER.test(column.nowAt(row));
}

/** The rows whose new text is made from their own: words were added or dropped, or replaced as in other rows. */
export function rewordedRows(column: Column): Set<number> {
  const edits = column.filled.flatMap((row) => {
    const edit = wordEdit(column.wasAt(row), column.nowAt(row));
    return edit ? [{ row, ...edit }] : [];
  });
  const alike = [...groupBy(edits, ({ dropped, added }) => `${dropped}\n${added}`).values()];
  return new Set(
    alike.flatMap((same) => {
      const rows = same.map(({ row }) => row);
      return same[0]?.isWithin || column.distinctBefore(rows) > 1 ? rows : [];
    }),
  );
}

/** Null if the two texts neither begin nor end alike, and neither lies within the other. */
function wordEdit(was: string, now: string): { dropped: string; added: string; isWithin: boolean } | null {
  const [before, after] = [wordsOf(was), wordsOf(now)];
  if (before.length === 0 || after.length === 0) return null;
  if (isPartOf(was, now) || isPartOf(now, was)) return { dropped: '', added: '', isWithin: true };
  const start = before.findIndex((word, at) => word !== after[at]);
  const end = before.toReversed().findIndex((word, at) => word !== after.at(-1 - at));
  if (start + end === 0) return null;
  const middle = (words: string[]): string => words.slice(start, words.length - end).join(' ');
  return {
    dropped: middle(before),
    added: middle(after),
    isWithin: middle(before) === '' || middle(after) === '',
  };
}

export function isPartOf(part: string, whole: string): boolean {
  return ` ${wordsOf(whole).join(' ')} `.includes(` ${wordsOf(part).join(' ')} `);
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** New track numbers are a numbering unless they repeat within an album more than before, or count down. */
export function isNumbering(numbers: Column, rows: readonly number[], album: readonly Column[]): boolean {
  const repeats = (side: 'was' | 'now'): number => {
    // A blank cell is filled again with what it held.
    const places = numbers[side].flatMap((text, row) => {
      const number = text || numbers.wasAt(row);
      const isTrack = numbers.wasAt(row) !== '' || numbers.changeAt(row);
      return number && isTrack ? [[number, ...album.map((column) => column[side][row])].join('\n')] : [];
    });
    return places.length - new Set(places).size;
  };
  const stepsOf = (step: number): number =>
    rows
      .filter((row) => album.every((column) => column.nowAt(row) === column.nowAt(row + 1)))
      .filter((row) => Number(numbers.nowAt(row + 1) || NaN) - Number(numbers.nowAt(row)) === step).length;
  const countsDown = stepsOf(-1) >= rows.length - 1;
  const standsStill = stepsOf(0) > 1 && stepsOf(0) * 3 >= rows.length;
  return repeats('now') <= repeats('was') && !countsDown && !standsStill;
}
