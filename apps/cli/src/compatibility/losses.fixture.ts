/** The part of JSON Schema that says what a caller may send, or can count on receiving. */
export interface Schema extends Partial<Record<keyof typeof LIMITS, number>> {
  $ref?: string;
  title?: string;
  type?: string;
  nullable?: boolean;
  enum?: readonly unknown[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
}

interface Message {
  required?: boolean;
  headers?: Record<string, unknown>;
  content?: Record<string, { schema?: Schema }>;
}

interface Operation {
  'x-role'?: string;
  security?: Record<string, unknown>[];
  parameters?: { name: string; in: string; required?: boolean; schema?: Schema }[];
  requestBody?: Message;
  responses: Record<string, Message>;
}

export interface ApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components?: { schemas?: Record<string, Schema> };
}

/** Each limit, and the sign of a change that tightens it. */
const LIMITS = { minimum: 1, minLength: 1, minItems: 1, maximum: -1, maxLength: -1, maxItems: -1 };

/** What a client of the `released` API could rely on, and cannot in the `current` one. */
export function apiLosses(released: ApiDocument, current: ApiDocument): string[] {
  const named = [released.components?.schemas, current.components?.schemas] as const;
  const [input, output] = [new Comparison('input', ...named), new Comparison('output', ...named)];
  return compareEach('', operationsOf(released), operationsOf(current), (at, was, is) => [
    ...(was['x-role'] === is['x-role'] ? [] : [`${at}: x-role was ${was['x-role']}, is ${is['x-role']}`]),
    ...compareEach(`${at} sign-in`, signInsOf(was), signInsOf(is)),
    ...input.losses(at, inputOf(was), inputOf(is)),
    ...compareEach(`${at} answer`, was.responses, is.responses, (at, was, is) => [
      ...compareEach(`${at} header`, was.headers, is.headers),
      ...output.losses(at, contentOf(was), contentOf(is)),
    ]),
  ]);
}

/** What a script could type at the `released` commands, and cannot at the `current` ones. */
export function commandLosses(released: Record<string, Schema>, current: Record<string, Schema>): string[] {
  const input = new Comparison('input');
  return compareEach('', released, current, (at, was, is) => input.losses(at, was, is));
}

function compareEach<T>(
  parent: string,
  released: Record<string, T> = {},
  current: Record<string, T> = {},
  compare: (at: string, was: T, is: T) => string[] = () => [],
): string[] {
  return Object.entries(released).flatMap(([name, was]) => {
    const [at, is] = [`${parent} ${name}`.trim(), current[name]];
    return is === undefined ? [`${at}: is gone`] : compare(at, was, is);
  });
}

function operationsOf({ paths }: ApiDocument): Record<string, Operation> {
  return Object.fromEntries(
    Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
    ),
  );
}

function signInsOf({ security = [] }: Operation): Record<string, unknown> {
  return Object.fromEntries(security.flatMap((schemes) => Object.entries(schemes)));
}

function inputOf({ parameters = [], requestBody }: Operation): Schema {
  const inputs = parameters.map((parameter) => ({ ...parameter, name: `${parameter.in} ${parameter.name}` }));
  const body = requestBody && {
    name: 'body',
    required: requestBody.required,
    schema: contentOf(requestBody),
  };
  return objectOf(body ? [...inputs, body] : inputs);
}

function contentOf({ content = {} }: Message): Schema {
  return objectOf(Object.entries(content).map(([name, { schema }]) => ({ name, schema })));
}

export function objectOf(fields: readonly { name: string; required?: boolean; schema?: Schema }[]): Schema {
  return {
    properties: Object.fromEntries(fields.map(({ name, schema = {} }) => [name, schema])),
    required: fields.filter(({ required }) => required).map(({ name }) => name),
  };
}

class Comparison {
  /** The pairs being compared, at which a recursive schema stops. */
  private readonly open: [Schema, Schema][] = [];

  constructor(
    private readonly direction: 'input' | 'output',
    private readonly releasedSchemas: Record<string, Schema> = {},
    private readonly currentSchemas: Record<string, Schema> = {},
  ) {}

  /** Each released alternative is held against the current one that is most like it. */
  losses(at: string, released: Schema, current: Schema): string[] {
    if (this.open.some(([was, is]) => was === released && is === current)) return [];
    this.open.push([released, current]);
    const candidates = alternatives(current, this.currentSchemas);
    const losses = alternatives(released, this.releasedSchemas).flatMap((was) => {
      if (was.type === 'null' && this.direction === 'output') return [];
      const fitting = candidates.filter((is) => this.fits(was, is));
      const likeliest = fitting.filter((is) => tagOf(is) === tagOf(was));
      const [fewest] = (likeliest.length > 0 ? likeliest : fitting)
        .map((is) => this.lossesWithin(at, was, is))
        .sort((a, b) => a.length - b.length);
      return (
        fewest ?? [`${at}: ${was.enum ? JSON.stringify(was.enum[0]) : (was.type ?? 'any value')} is gone`]
      );
    });
    this.open.pop();
    return [...new Set(losses)];
  }

  private fits(was: Schema, is: Schema): boolean {
    if (was.enum && is.enum) return was.enum[0] === is.enum[0];
    const [narrow, wide] = this.direction === 'input' ? [was, is] : [is, was];
    if (wide.enum && this.direction === 'input') return false;
    return !wide.type || wide.type === narrow.type || (wide.type === 'number' && narrow.type === 'integer');
  }

  private lossesWithin(at: string, was: Schema, is: Schema): string[] {
    const values = ({ additionalProperties: schema }: Schema): Schema =>
      typeof schema === 'object' ? schema : ANYTHING;
    return [
      ...compareEach(at, was.properties, is.properties, (...pair) => this.losses(...pair)),
      ...(was.items ? this.losses(`${at}[]`, was.items, is.items ?? ANYTHING) : []),
      ...(was.additionalProperties ? this.losses(`${at} *`, values(was), values(is)) : []),
      ...(this.direction === 'input' ? newDemands(at, was, is) : newGaps(at, was, is)),
    ];
  }
}

const ANYTHING: Schema = {};

function newDemands(at: string, was: Schema, is: Schema): string[] {
  const tightened = (Object.keys(LIMITS) as (keyof typeof LIMITS)[]).filter((limit) => {
    const [sign, bound] = [LIMITS[limit], is[limit]];
    return bound !== undefined && sign * bound > sign * (was[limit] ?? -sign * Number.MAX_SAFE_INTEGER);
  });
  return [
    ...requiredOnlyBy(is, was).map((name) => `${at} ${name}: is newly required`),
    ...tightened.map((limit) => `${at}: ${limit} is tighter`),
  ];
}

function newGaps(at: string, was: Schema, is: Schema): string[] {
  return requiredOnlyBy(was, is)
    .filter((name) => is.properties?.[name])
    .map((name) => `${at} ${name}: may be absent`);
}

function requiredOnlyBy({ required = [] }: Schema, other: Schema): string[] {
  return required.filter((name) => !other.required?.includes(name));
}

/** The constant fields by which the objects of a union are told apart. */
function tagOf({ properties = {} }: Schema): string {
  return JSON.stringify(
    Object.values(properties).flatMap((field) => (field.enum?.length === 1 ? field.enum : [])),
  );
}

/** The plain schemas that this one is a choice of. Null, and each value of an enum, is one of them. */
function alternatives(schema: Schema, named: Record<string, Schema>): Schema[] {
  const { $ref, nullable, allOf, anyOf, oneOf, ...own } = schema;
  const choices = anyOf ?? oneOf;
  const parts = [...($ref ? [resolve($ref, named)] : []), ...(allOf ?? [])].map((part) =>
    alternatives(part, named),
  );
  if (choices) parts.push(choices.flatMap((choice) => alternatives(choice, named)));
  const values = own.enum?.map((value) => (value === null ? { type: 'null' } : { ...own, enum: [value] }));
  const merged = parts.reduce<Schema[]>(
    (sofar, part) => sofar.flatMap((a) => part.map((b) => merge(a, b))),
    values ?? [own],
  );
  return nullable ? [...merged, { type: 'null' }] : merged;
}

function resolve(reference: string, named: Record<string, Schema>): Schema {
  const schema = named[reference.replace('#/components/schemas/', '')];
  if (!schema) throw new Error(`The document does not define ${reference}.`);
  return schema;
}

function merge(a: Schema, b: Schema): Schema {
  const required = [...(a.required ?? []), ...(b.required ?? [])];
  return { ...a, ...b, properties: { ...a.properties, ...b.properties }, required };
}
