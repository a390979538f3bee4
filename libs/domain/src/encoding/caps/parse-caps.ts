import { invalid, tooLarge } from '../../errors';
import type { Caps, CapsFields, CapsStructure, CapsValue } from './caps';
import { guessScalar, magnitudeOf, readScalar, scalarTypeNamed } from './scalars';
import type { Scalar, ScalarType } from './scalars';

export const MAX_CAPS_LENGTH = 4096;
const MAX_DEPTH = 4;
const MAX_VALUES = 256;
const WORD = /[\w+/:.-]+/y;

export function parseCaps(text: string): Caps {
  if (text.trim() === 'ANY') return [];
  const reader = new CapsReader(text);
  const caps = [reader.structure()];
  while (reader.take(';') && !reader.atEnd()) caps.push(reader.structure());
  return reader.finish(caps);
}

/** One structure alone. Its name may start with a digit, as an element's can. */
export function parseStructure(text: string): CapsStructure {
  const reader = new CapsReader(text);
  const structure = reader.structure(WORD);
  reader.take(';');
  return reader.finish(structure);
}

/** One field's value, such as `44100`, `[8000,48000]` or `{1,2}`. */
export function parseCapsValue(text: string): CapsValue {
  const reader = new CapsReader(text);
  return reader.finish(reader.value(null, 0));
}

class CapsReader {
  private at = 0;
  private values = 0;

  constructor(private readonly text: string) {
    if (text.length > MAX_CAPS_LENGTH)
      throw tooLarge(`A format may have ${MAX_CAPS_LENGTH} characters. Shorten it.`);
  }

  structure(namePattern = /[a-z][\w+/:.-]*/iy): CapsStructure {
    const name = this.match(namePattern) ?? this.fail('a media type such as audio/x-flac');
    const features = this.match(/\([\w:, ]+\)/y)?.slice(1, -1);
    return { name, ...(features !== undefined && { features }), fields: this.fields() };
  }

  value(outerType: ScalarType | null, depth: number): CapsValue {
    if (depth > MAX_DEPTH || ++this.values > MAX_VALUES) {
      const limits = `${MAX_VALUES} values, nested ${MAX_DEPTH} deep`;
      throw tooLarge(`A format may have ${limits}. Make it simpler.`);
    }
    const type = this.type() ?? outerType;
    if (this.take('[')) return this.range(this.items(type, depth, ']'));
    if (this.take('{')) return { kind: 'list', items: this.items(type, depth, '}') };
    if (this.take('<')) return { kind: 'array', items: this.items(type, depth, '>') };
    return this.scalar(type);
  }

  take(mark: string): boolean {
    this.skipSpace();
    if (this.text[this.at] !== mark) return false;
    this.at += 1;
    return true;
  }

  atEnd(): boolean {
    this.skipSpace();
    return this.at === this.text.length;
  }

  finish<T>(result: T): T {
    return this.atEnd() ? result : this.fail('a comma or the end');
  }

  private fields(): CapsFields {
    const fields = new Map<string, CapsValue>();
    while (this.take(',') && !this.atEnd()) {
      const key = this.match(WORD) ?? this.fail('the name of a field');
      if (!this.take('=')) this.fail(`= and a value for ${key}`);
      fields.set(key, this.value(null, 0));
    }
    return fields;
  }

  private type(): ScalarType | null {
    if (!this.take('(')) return null;
    const type = scalarTypeNamed(this.match(WORD) ?? '');
    return type !== null && this.take(')') ? type : this.fail('a type such as (int) or (string)');
  }

  private items(type: ScalarType | null, depth: number, closing: string): CapsValue[] {
    const items: CapsValue[] = [];
    while (!this.take(closing)) {
      items.push(this.value(type, depth + 1));
      if (!this.take(',')) return this.take(closing) ? items : this.fail(`a comma or ${closing}`);
    }
    return items;
  }

  private range([min, max, stride, ...more]: CapsValue[]): CapsValue {
    if (min?.kind === 'scalar' && max?.kind === 'scalar' && min.type === max.type && more.length === 0) {
      const step = stride === undefined ? 1 : stride.kind === 'scalar' ? magnitudeOf(stride) : NaN;
      if (magnitudeOf(min) <= magnitudeOf(max) && Number.isInteger(step) && step > 0)
        return { kind: 'range', min, max, step };
    }
    return this.fail('a range of two numbers of one kind, the lower first,');
  }

  private scalar(type: ScalarType | null): Scalar {
    const inQuotes = this.match(/"(?:[^"\\]|\\.)*"/sy);
    const text = inQuotes === null ? (this.match(WORD) ?? this.fail('a value')) : unquote(inQuotes);
    return type === null
      ? guessScalar(text)
      : (readScalar(type, text) ?? this.fail(`a value of type ${type}`));
  }

  private match(pattern: RegExp): string | null {
    this.skipSpace();
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? null;
    this.at += found?.length ?? 0;
    return found;
  }

  private skipSpace(): void {
    while (/\s/.test(this.text.charAt(this.at))) this.at += 1;
  }

  private fail(wanted: string): never {
    const place = this.atEnd() ? 'at its end' : `at character ${this.at + 1}`;
    throw invalid(`${inMessage(this.text)} needs ${wanted} ${place}. Correct it there.`);
  }
}

/** Someone's text for a message: in quotes, on one line and not too long. */
export function inMessage(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 79)}…` : text);
}

/** Three octal digits after a backslash are one byte of UTF-8. */
function unquote(text: string): string {
  return text.slice(1, -1).replace(/(?:\\[0-3][0-7]{2})+|\\(.)/gs, (run, letter: string | undefined) => {
    const bytes = run.split('\\').slice(1);
    return letter ?? new TextDecoder().decode(Uint8Array.from(bytes, (digits) => parseInt(digits, 8)));
  });
}
