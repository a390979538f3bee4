import { isUtf8 } from 'node:buffer';
import { invalid } from '@ledgerline/domain';
import { Injectable, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import { z } from 'zod';

const LONGEST_EXPLANATION = 300;

/** Reads a body as JSON, and checks each input against the zod schema that its decorator names. */
@Injectable()
export class InputPipe implements PipeTransform {
  transform(value: unknown, { type, data, schema }: ArgumentMetadata): unknown {
    const input = type === 'body' ? parseBody(value) : type === 'query' ? withoutBlanks(value) : value;
    if (!(schema instanceof z.ZodType)) return input;
    const result = schema.safeParse(input);
    if (result.success) return result.data;
    const issue = plainest(result.error.issues[0]);
    const subject = issue?.path.join('.') || data || `the ${type}`;
    const explanation = `Check ${subject}: ${issue?.message}`.slice(0, LONGEST_EXPLANATION);
    throw invalid(`${explanation}. /api/openapi.json says what this route takes.`);
  }
}

/** A union only says that nothing fits, where one of its forms may fit but for its size. */
function plainest(issue: z.core.$ZodIssue | undefined): z.core.$ZodIssue | undefined {
  if (issue?.code !== 'invalid_union') return issue;
  const [tooBig] = issue.errors.flatMap(([first]) => (first?.code === 'too_big' ? first : []));
  return tooBig ? { ...tooBig, path: [...issue.path, ...tooBig.path] } : issue;
}

/** The Content-Type is not asked, as `curl -d` sends the wrong one. No body counts as `{}`. */
function parseBody(body: unknown): unknown {
  if (!Buffer.isBuffer(body)) return {};
  const encoding = encodingOf(body);
  if (encoding === 'utf-8' && !isUtf8(body)) {
    throw invalid('The body is not UTF-8 text. Send JSON in UTF-8.');
  }
  const text = new TextDecoder(encoding).decode(body).trim();
  try {
    return text === '' ? {} : JSON.parse(text);
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    throw invalid('The body is not valid JSON. Check its quotes and brackets.');
  }
}

/** Windows tools save text as UTF-16, which they mark. */
function encodingOf(body: Buffer): string {
  return body[0] === 0xff && body[1] === 0xfe ? 'utf-16le' : 'utf-8';
}

/** `?q=&limit=&cursor=` asks for the defaults. */
function withoutBlanks(query: unknown): unknown {
  if (typeof query !== 'object' || query === null) return query;
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ''));
}
