import type { RenderOption, SheetValue } from '@ledgerline/google';
import { CELL_TOO_LARGE } from '../server/fault-catalogue';

/** Google's CellFormat, as it was sent. */
export type CellFormat = Record<string, unknown>;

/** Never changed in place, so that a failed batch can be rolled back cheaply. */
export interface StandInCell {
  /** For a formula, its result. */
  readonly value?: SheetValue;
  readonly formula?: string;
  /** How a number is shown, where that is not plain: a date, a time, a percentage. */
  readonly shown?: string;
  readonly isDate?: boolean;
  readonly format?: CellFormat;
  readonly note?: string;
}

/** What Sheets answers with a 400. */
export class InvalidArgument extends Error {}

const MAX_CELL_LENGTH = 50_000;
const DAY_MS = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const NUMBER = /^[+-]?(?:(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?$/i;

export function rawCell(value: SheetValue): StandInCell {
  if (typeof value === 'string' && value.length > MAX_CELL_LENGTH) throw new InvalidArgument(CELL_TOO_LARGE);
  return value === '' ? {} : { value };
}

/** Without a given result, only a literal or one sum of two numbers is worked out. */
export function formulaCell(formula: string, result?: SheetValue): StandInCell {
  return { formula, value: result ?? evaluate(formula.slice(1).trim()) };
}

/** Reads text as Sheets does when a person in the United States types it. */
export function typedCell(input: SheetValue, year: number, result?: SheetValue): StandInCell {
  if (typeof input !== 'string') return rawCell(input);
  if (input.startsWith("'")) return rawCell(input.slice(1));
  if (/^=./.test(input)) return formulaCell(input, result);
  const text = input.trim();
  if (/^(?:true|false)$/i.test(text)) return { value: text.toLowerCase() === 'true' };
  if (NUMBER.test(text)) {
    return { value: Number(text.replaceAll(',', '')), ...(text.includes(',') && { shown: text }) };
  }
  if (/^\d+(?:\.\d+)?%$/.test(text)) return { value: parseFloat(text) / 100, shown: text };
  const days = daysOf(text, year);
  return days === null ? rawCell(input) : { value: days, shown: text, isDate: true };
}

export function renderCell(
  cell: StandInCell | undefined,
  render: RenderOption,
  datesAsText = false,
): SheetValue {
  if (cell?.value === undefined) return '';
  if (render === 'FORMULA' && cell.formula) return cell.formula;
  if (render !== 'FORMATTED_VALUE' && !(cell.isDate && datesAsText)) return cell.value;
  return (
    cell.shown ?? (typeof cell.value === 'boolean' ? String(cell.value).toUpperCase() : String(cell.value))
  );
}

/** As a sort orders cells: numbers, text, then booleans. Blanks come last in either direction. */
export function compareValues(
  a: SheetValue | undefined,
  b: SheetValue | undefined,
  direction: 1 | -1,
): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  const rank = (value: SheetValue): number => ['number', 'string', 'boolean'].indexOf(typeof value);
  if (typeof a !== 'string' || typeof b !== 'string')
    return direction * (rank(a) - rank(b) || Number(a) - Number(b));
  return direction * a.localeCompare(b, 'en');
}

function daysOf(text: string, thisYear: number): number | null {
  const time = /^(\d{1,2}):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (time) return (Number(time[1]) * 3600 + Number(time[2]) * 60 + Number(time[3] ?? 0)) / 86_400;
  const date =
    /^(?<year>\d{4})-(?<month>\d\d?)-(?<day>\d\d?)$/.exec(text) ??
    /^(?<month>\d\d?)[/ -](?<day>\d\d?)(?:[/ -](?<year>\d{4}))?$/.exec(text);
  if (!date?.groups) return null;
  const { year = thisYear, month, day } = date.groups;
  const moment = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  return moment.getUTCMonth() === Number(month) - 1 ? (moment.getTime() - DAY_ZERO) / DAY_MS : null;
}

function evaluate(expression: string): SheetValue {
  if (/^"[^"]*"$/.test(expression)) return expression.slice(1, -1);
  const [, left, operator, right] = /^([\d.]+)(?:\s*([-+*/])\s*([\d.]+))?$/.exec(expression) ?? [];
  if (left === undefined) return '#NAME?';
  const [a, b] = [Number(left), Number(right ?? 0)];
  if (operator === '/') return b === 0 ? '#DIV/0!' : a / b;
  return operator === '*' ? a * b : operator === '-' ? a - b : a + b;
}
