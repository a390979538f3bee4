/** The fields that a mask names. `true` takes a field whole. */
export type FieldMask = true | Map<string, FieldMask>;

type Fields = Record<string, unknown>;

/** Reads `a,b(c,d),e/f`, `e.f` and `*`. Null if it is malformed. */
export function parseFieldMask(text: string): FieldMask | null {
  const tokens = text.match(/\w+|\S/g) ?? [];
  const take = (...wanted: string[]): boolean => wanted.includes(tokens[0] ?? '') && !!tokens.shift();

  function list(): FieldMask | null {
    let mask: FieldMask = new Map();
    do {
      const next = field();
      if (!next) return null;
      mask = merged(mask, next);
    } while (take(','));
    return mask;
  }

  function field(): FieldMask | null {
    if (take('*')) return true;
    const name = tokens.shift();
    if (!name || !/^\w+$/.test(name)) return null;
    const isGroup = take('(');
    const inner = isGroup ? list() : take('/', '.') ? field() : true;
    return inner && (!isGroup || take(')')) ? new Map([[name, inner]]) : null;
  }

  const mask = list();
  return tokens.length === 0 ? mask : null;
}

function merged(a: FieldMask, b: FieldMask): FieldMask {
  if (a === true || b === true) return true;
  for (const [name, inner] of b) a.set(name, merged(a.get(name) ?? new Map(), inner));
  return a;
}

export function selectFields(value: unknown, mask: FieldMask): unknown {
  if (mask === true || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => selectFields(item, mask));
  const selected: Fields = {};
  for (const [name, inner] of mask) selected[name] = selectFields((value as Fields)[name], inner);
  return selected;
}

/** A copy of `target` with the masked fields as in `source`. One that `source` lacks is cleared. */
export function updateFields<T>(target: T, source: T, mask: FieldMask): T {
  if (mask === true) return source;
  const [updated, given] = [{ ...target } as Fields, (source ?? {}) as Fields];
  for (const [name, inner] of mask) updated[name] = updateFields(updated[name], given[name], inner);
  return updated as T;
}
