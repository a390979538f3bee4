import { parseFieldValue, type FieldValue } from '../tracks/metadata';
import { TRACK_FIELDS } from '../tracks/track-fields';
import type { SheetField } from './columns';
import { looksLikeFormula, type CellValue } from './layout';

/** Sheets refuses a whole batch over one longer cell. */
export const MAX_CELL_LENGTH = 50_000;

/** Typed into a cell, it clears the field. It stays there, so every installation learns of it. */
export const CLEAR_MARK = '(clear)';

export type CellReading =
  /** With `clears`, the null is asked for. Without it, a null is a blank, which means "missing". */
  | { kind: 'value' | 'formula'; value: FieldValue; clears?: true }
  | { kind: 'invalid'; reason: string }
  /** Only the text that the cell displays can tell its value. */
  | { kind: 'unseen' };

export interface CellFacts {
  /** The cell as it was entered: typed, with a formula as its text. */
  entered: CellValue;
  /** The cell as a person sees it, if that was read. */
  shown: CellValue | undefined;
  /** The row's id, which DrivePlayer puts in the title when it has none. */
  key: string;
  /** The library's value and the base. A cell that spells one of them needs no interpreting. */
  known: readonly (FieldValue | undefined)[];
}

const FORMULA_ERROR =
  /^(?:#(?:N\/A|REF!|NAME\?|VALUE!|DIV\/0!|NUM!|NULL!|ERROR!|SPILL!|CALC!)|Loading(?:\.\.\.|…))$/;
const GROUPED_DIGITS = /^\d{1,3}(?:[,.'\s]\d{3})+$/;

export function readCell(field: SheetField, { entered, shown, key, known }: CellFacts): CellReading {
  const spelt = typeof entered === 'boolean' ? String(entered).toUpperCase() : String(entered);
  const match = known.find((value) => value !== null && value !== undefined && String(value) === spelt);
  if (match !== undefined) return { kind: 'value', value: match };
  if (field === 'title' && spelt.trim() === key) return { kind: 'value', value: null };

  const mayBeFormula = looksLikeFormula(spelt);
  const mayBeFormatted = typeof entered !== 'string' && TRACK_FIELDS[field].type === 'text';
  if (!mayBeFormula && !mayBeFormatted) return parse('value', field, spelt);
  if (shown === undefined) return { kind: 'unseen' };
  if (!mayBeFormula || shown === entered) return parse('value', field, String(shown));
  return FORMULA_ERROR.test(String(shown))
    ? { kind: 'invalid', reason: `its formula gives ${String(shown)}` }
    : parse('formula', field, String(shown));
}

function parse(kind: 'value' | 'formula', field: SheetField, text: string): CellReading {
  if (FORMULA_ERROR.test(text.trim()))
    return { kind: 'invalid', reason: `${text.trim()} is an error, not a value` };
  if (isClearMark(text))
    return field === 'durationMs'
      ? { kind: 'invalid', reason: 'a length cannot be cleared' }
      : { kind, value: null, clears: true };
  const isGroupedResult =
    kind === 'formula' && TRACK_FIELDS[field].type === 'number' && GROUPED_DIGITS.test(text);
  const parsed = parseFieldValue(field, isGroupedResult ? text.replace(/\D/g, '') : text);
  return parsed.valid ? { kind, value: parsed.value } : { kind: 'invalid', reason: parsed.reason };
}

export function isClearMark(cell: CellValue): boolean {
  return typeof cell === 'string' && cell.trim().toLowerCase() === CLEAR_MARK;
}

export function fitsInCell(value: FieldValue): boolean {
  return typeof value !== 'string' || value.length <= MAX_CELL_LENGTH;
}
