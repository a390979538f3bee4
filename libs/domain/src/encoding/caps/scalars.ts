export type ScalarType =
  | 'int'
  | 'uint'
  | 'int64'
  | 'uint64'
  | 'double'
  | 'float'
  | 'boolean'
  | 'string'
  | 'fraction'
  | 'buffer'
  | 'bitmask';

/** A fraction is its text in lowest terms; a buffer and a bit mask are their hexadecimal digits. */
export type Plain = number | boolean | string;

export interface Scalar {
  kind: 'scalar';
  type: ScalarType;
  value: Plain;
}

export const MAX_INT = 2 ** 31 - 1;

const READERS: Record<ScalarType, (text: string) => Plain | null> = {
  int: (text) => readInteger(text, -MAX_INT - 1, MAX_INT),
  uint: (text) => readInteger(text, 0, 2 ** 32 - 1),
  int64: (text) => readInteger(text, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  uint64: (text) => readInteger(text, 0, Number.MAX_SAFE_INTEGER),
  double: readDecimal,
  float: (text) => readDecimal(String(Math.fround(readDecimal(text) ?? NaN))),
  boolean: readBoolean,
  string: (text) => text,
  fraction: readFraction,
  buffer: (text) => (/^(?:[\da-f]{2})*$/i.test(text) ? text.toLowerCase() : null),
  bitmask: (text) =>
    /^(?:0x[\da-f]{1,16}|\d{1,19})$/i.test(text) ? `0x${BigInt(text).toString(16).padStart(16, '0')}` : null,
};

const SHORT_NAMES = new Map<string, ScalarType>([
  ['i', 'int'],
  ['u', 'uint'],
  ['d', 'double'],
  ['f', 'float'],
  ['b', 'boolean'],
  ['bool', 'boolean'],
  ['s', 'string'],
  ['str', 'string'],
]);

/** Knows each type by its name, its short name and GLib's, such as `gint`. */
export function scalarTypeNamed(name: string): ScalarType | null {
  const types = Object.keys(READERS) as ScalarType[];
  return SHORT_NAMES.get(name) ?? types.find((type) => type === name || `g${type}` === name) ?? null;
}

export function readScalar(type: ScalarType, text: string): Scalar | null {
  const value = READERS[type](text);
  return value === null ? null : { kind: 'scalar', type, value };
}

/** A value that was written without a type. */
export function guessScalar(text: string): Scalar {
  const guess = (['int', 'double', 'fraction', 'boolean'] as const)
    .map((type) => readScalar(type, text))
    .find((scalar) => scalar !== null);
  return guess ?? { kind: 'scalar', type: 'string', value: text };
}

export function scalarOf(value: Plain): Scalar {
  if (typeof value === 'number') return guessScalar(String(value));
  return { kind: 'scalar', type: typeof value === 'string' ? 'string' : 'boolean', value };
}

/** Where a scalar lies in a range; NaN for one that has no order. */
export function magnitudeOf({ type, value }: Scalar): number {
  if (type !== 'fraction') return typeof value === 'number' ? value : NaN;
  const [above, below] = String(value).split('/');
  return Number(above) / Number(below);
}

export function readBoolean(text: string): boolean | null {
  if (/^(?:true|yes|t|1)$/i.test(text)) return true;
  return /^(?:false|no|f|0)$/i.test(text) ? false : null;
}

export function readDecimal(text: string): number | null {
  const isNumber = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text);
  // Adding 0 turns -0 into 0.
  return isNumber && Number.isFinite(Number(text)) ? Number(text) + 0 : null;
}

/** As C reads it: `0x` starts a hexadecimal number, and `0` an octal one. */
function readInteger(text: string, min: number, max: number): number | null {
  if (/^m(?:in|ax)$/i.test(text)) return /^min$/i.test(text) ? min : max;
  const [, sign, digits] = /^([+-]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits === undefined) return null;
  const size = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
  const value = sign === '-' ? 0 - size : size;
  return value >= min && value <= max ? value : null;
}

function readFraction(text: string): string | null {
  if (/^max$/i.test(text)) return `${MAX_INT}/1`;
  const [, top, bottom = '1'] = /^([+-]?\d{1,10})(?:\/(\d{1,10}))?$/.exec(text) ?? [];
  const [above, below] = [Number(top), Number(bottom)];
  if (top === undefined || below === 0) return null;
  const divisor = commonDivisor(Math.abs(above), below);
  return `${above / divisor}/${below / divisor}`;
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
