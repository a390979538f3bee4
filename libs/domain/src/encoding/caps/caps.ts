import { magnitudeOf, scalarOf, type Plain, type Scalar } from './scalars';

export type CapsValue =
  | Scalar
  | { kind: 'range'; min: Scalar; max: Scalar; step: number }
  /** A list offers a choice of its items; an array is one value of several parts. */
  | { kind: 'list' | 'array'; items: CapsValue[] };

export type CapsFields = ReadonlyMap<string, CapsValue>;

/** A media type, such as `audio/mpeg`, and what is known or asked of it. */
export interface CapsStructure {
  name: string;
  /** What stands in brackets after the name, such as `memory:GLMemory`. */
  features?: string;
  fields: CapsFields;
}

/** GStreamer's description of a format, as alternatives. With none it is `ANY`. */
export type Caps = readonly CapsStructure[];

/** Fields that are null or undefined are left out. */
type GivenFields = Record<string, Plain | CapsValue | null | undefined>;

export function capsFieldsOf(fields: GivenFields): CapsFields {
  return new Map(
    Object.entries(fields).flatMap(([key, value]): [string, CapsValue][] =>
      value === null || value === undefined
        ? []
        : [[key, typeof value === 'object' ? value : scalarOf(value)]],
    ),
  );
}

export function capsOf(name: string, fields: GivenFields = {}): Caps {
  return [{ name, fields: capsFieldsOf(fields) }];
}

export function capsName(caps: Caps): string {
  return caps[0]?.name ?? 'ANY';
}

/** A field of the first alternative, if it has one value. */
export function capsField(caps: Caps, key: string): Plain | null {
  const field = caps[0]?.fields.get(key);
  return field?.kind === 'scalar' ? field.value : null;
}

/** The first alternative, with these fields added or replaced. */
export function withCapsFields(caps: Caps, fields: GivenFields): Caps {
  return caps
    .slice(0, 1)
    .map((first) => ({ ...first, fields: new Map([...first.fields, ...capsFieldsOf(fields)]) }));
}

/** Whether some format matches both. */
export function capsOverlap(left: Caps, right: Caps): boolean {
  return left.some((a) =>
    right.some(
      (b) =>
        a.name === b.name &&
        a.features === b.features &&
        [...a.fields].every(([key, value]) => valuesOverlap(value, b.fields.get(key) ?? value)),
    ),
  );
}

/** The single values and ranges that a field offers. */
export function choicesOf(value: CapsValue): CapsValue[] {
  return value.kind === 'list' ? value.items.flatMap(choicesOf) : [value];
}

/** The lowest and highest number of a single value or a range; NaN for anything else. */
export function boundsOf(value: CapsValue): { min: number; max: number } {
  if (value.kind === 'range') return { min: magnitudeOf(value.min), max: magnitudeOf(value.max) };
  const only = value.kind === 'scalar' ? magnitudeOf(value) : NaN;
  return { min: only, max: only };
}

function valuesOverlap(left: CapsValue, right: CapsValue): boolean {
  if (left === right) return true;
  return choicesOf(left).some((a) =>
    choicesOf(right).some((b) => {
      if (a.kind === 'scalar' && b.kind === 'scalar') return a.value === b.value;
      const [first, second] = [boundsOf(a), boundsOf(b)];
      return first.min <= second.max && second.min <= first.max;
    }),
  );
}
