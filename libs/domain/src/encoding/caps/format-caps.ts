import type { Caps, CapsFields, CapsStructure, CapsValue } from './caps';
import { guessScalar, type Plain, type Scalar } from './scalars';

export type CapsFieldView = Plain | { type: string; text: string };

export interface CapsView {
  string: string;
  structures: { name: string; fields: Record<string, CapsFieldView> }[];
}

const BRACKETS = { range: '[]', list: '{}', array: '<>' };

/** As GStreamer prints them, with every type: `audio/x-raw, rate=(int)[ 8000, 48000 ]`. */
export function formatCaps(caps: Caps): string {
  const field = (value: CapsValue): string => `(${typeOf(value)})${formatValue(value)}`;
  return caps.map((structure) => formatStructure(structure, ', ', field)).join('; ') || 'ANY';
}

/** As people type them, without the characters that separate the parts of a profile string. */
export function shortCaps(caps: Caps): string {
  return caps.map((structure) => formatStructure(structure, ',', shortCapsValue)).join(';') || 'ANY';
}

export function shortCapsValue(value: CapsValue): string {
  if (value.kind !== 'scalar') {
    const [opening, closing] = BRACKETS[value.kind];
    return `${opening}${partsOf(value).map(shortCapsValue).join(',')}${closing}`;
  }
  const text = typeof value.value === 'number' ? String(value.value).replace('e+', 'e') : String(value.value);
  const type = guessScalar(text).type === value.type ? '' : `(${value.type})`;
  return type + (/^[\w./-]*[\w./]$/.test(text) ? text : `"${text.replace(/[^\w ./-]/gu, octal)}"`);
}

export function viewCaps(caps: Caps): CapsView {
  return {
    string: formatCaps(caps),
    structures: caps.map(({ name, fields }) => ({ name, fields: viewCapsFields(fields) })),
  };
}

export function viewCapsFields(fields: CapsFields): Record<string, CapsFieldView> {
  const view = (value: CapsValue): CapsFieldView =>
    value.kind === 'scalar' && !['fraction', 'buffer', 'bitmask'].includes(value.type)
      ? value.value
      : { type: typeOf(value), text: formatValue(value) };
  return Object.fromEntries([...fields].map(([key, value]) => [key, view(value)]));
}

function formatStructure(
  { name, features, fields }: CapsStructure,
  comma: string,
  format: (value: CapsValue) => string,
): string {
  const head = features === undefined ? name : `${name}(${features})`;
  return [head, ...[...fields].map(([key, value]) => `${key}=${format(value)}`)].join(comma);
}

function partsOf(value: Exclude<CapsValue, Scalar>): CapsValue[] {
  if (value.kind !== 'range') return value.items;
  return [value.min, value.max, ...(value.step === 1 ? [] : [guessScalar(String(value.step))])];
}

function typeOf(value: CapsValue | undefined): string {
  if (value === undefined) return 'int';
  return value.kind === 'scalar' ? value.type : typeOf(partsOf(value)[0]);
}

function formatValue(value: CapsValue): string {
  if (value.kind !== 'scalar') {
    const [opening, closing] = BRACKETS[value.kind];
    return `${opening} ${partsOf(value).map(formatValue).join(', ')} ${closing}`;
  }
  const text = String(value.value);
  if (value.type === 'double' || value.type === 'float') return formatDouble(Number(text));
  if (/^[\w+/:.-]+$/.test(text)) return text;
  return `"${text.replace(/[^\w+/:.-]/gu, (mark) => (/[ -~]/.test(mark) ? `\\${mark}` : octal(mark)))}"`;
}

/** C's `%.17g`. */
function formatDouble(value: number): string {
  const trimmed = (digits: string): string => (digits.includes('.') ? digits.replace(/\.?0+$/, '') : digits);
  const [digits = '', power = ''] = value.toExponential(16).split('e');
  const exponent = Number(power);
  if (exponent >= -4 && exponent < 17) return trimmed(value.toFixed(16 - exponent));
  return `${trimmed(digits)}e${power.charAt(0)}${power.slice(1).padStart(2, '0')}`;
}

function octal(letter: string): string {
  return [...new TextEncoder().encode(letter)]
    .map((byte) => `\\${byte.toString(8).padStart(3, '0')}`)
    .join('');
}
