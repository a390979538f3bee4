import { z } from 'zod';
import { invalid } from '../errors';
import { wholeMatchOf } from './conditions';
import { fieldsOfKind, isWordField, QUERY_FIELDS, type QueryField } from './fields';
import { MAX_RECENT_SECONDS, TIME_START } from './quantities';
import { COMPARISONS, FOLDINGS, LIMIT_UNITS, MAX_QUERY_LENGTH, sizeFault, TEXT_MATCHES } from './query';
import type { Condition, Selection } from './query';
import { isTimeZone } from './time-zones';

const MAX_SORT_TERMS = 16;

const anyField = z.enum(Object.keys(QUERY_FIELDS) as QueryField[]);
const comparison = z.enum(COMPARISONS);
const text = z
  .string()
  .max(MAX_QUERY_LENGTH)
  .refine((value) => !/[\0\p{Surrogate}]/u.test(value), 'give text without NUL or broken characters');
const node = <Kind extends string, Shape extends z.ZodRawShape>(
  kind: Kind,
  shape: Shape,
): z.ZodObject<{ kind: z.ZodLiteral<Kind> } & Shape, z.core.$strict> =>
  z.strictObject({ kind: z.literal(kind), ...shape });

const condition: z.ZodType<Condition> = z
  .lazy(() =>
    z.discriminatedUnion('kind', [
      node('all', { of: z.array(condition) }),
      node('any', { of: z.array(condition) }),
      node('not', { of: condition }),
      node('text', {
        field: z.enum(fieldsOfKind('text')),
        match: z.enum(TEXT_MATCHES).default('contains'),
        text,
        folding: z.enum(FOLDINGS).default('folded'),
      })
        .refine(
          ({ field, folding }) => folding !== 'rhythmbox' || isWordField(field),
          'this field has no rhythmbox folding',
        )
        .refine(
          ({ field, match }) => match !== 'names' || match === wholeMatchOf(field),
          'this field is no list of names',
        ),
      node('word', { text }),
      node('keyword', { keyword: text.min(1), folding: z.enum(['folded', 'exact']).default('folded') }),
      node('code', { field: z.enum(fieldsOfKind('code')), comparison, code: text.min(1) }),
      node('number', {
        field: z.enum(fieldsOfKind('number')),
        comparison,
        value: z.number().min(0).max(1e21),
      }),
      node('time', {
        field: z.enum(fieldsOfKind('time')),
        comparison,
        at: z.string().regex(TIME_START),
        zone: z.string().refine(isTimeZone, 'name a time zone such as Europe/Paris').optional(),
      }),
      node('recent', {
        field: z.enum(fieldsOfKind('time')),
        seconds: z.int().min(0).max(MAX_RECENT_SECONDS),
      }),
      node('flag', { field: z.enum(fieldsOfKind('flag')), value: z.boolean() }),
      node('blank', { field: anyField }),
      node('folder', { sourceId: text.regex(/^[^/]+$/), path: text }),
    ]),
  )
  .meta({ id: 'Condition' });

const sortTerm = z.strictObject({
  field: anyField,
  descending: z.boolean().default(false),
  rules: z.literal('rhythmbox').optional(),
});

/** The JSON form. Its size is checked first, as the schema's own walk would recurse without end. */
export const selectionSchema: z.ZodType<Selection> = z.preprocess(
  (input, context) => {
    const fault = typeof input === 'object' && input && 'condition' in input && sizeFault(input.condition);
    if (fault) context.addIssue({ code: 'custom', message: fault, input });
    return input;
  },
  z.strictObject({
    condition,
    sort: z.array(sortTerm).max(MAX_SORT_TERMS).default([]),
    limit: z.strictObject({ unit: z.enum(LIMIT_UNITS), value: z.int().min(1) }).optional(),
  }),
);

/** Checks a selection that came as JSON, or that was put together from another format. */
export function readSelection(input: unknown): Selection {
  const { data, error } = selectionSchema.safeParse(input);
  if (data) return data;
  const { path = [], message = '' } = error.issues[0] ?? {};
  const place = path.length > 0 ? ` at ${path.join('.')}` : '';
  throw invalid(`The selection is not valid${place}: ${message}.`);
}
