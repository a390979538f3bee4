import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, invalid, LedgerlineError } from '@ledgerline/domain';
import { describeFileError } from '@ledgerline/media';
import type { TablePage } from '@ledgerline/store';
import { z } from 'zod';
import { encodingFilesSchema } from './encoding-files';

/*
 * A backup is gzipped JSON lines: a header, pages of rows, and a last line that counts the rows.
 * Gzip's checksum shows any change to the bytes.
 */

export const BACKUP_MARK = 'ledgerline-backup';
/** Far above the longest row, which is an event that lists a whole playlist. */
export const LONGEST_BACKUP_LINE = 64 * 2 ** 20;
const USUAL_LINE = 2 ** 20;
const NEWLINE = 10;

const name = z.string().regex(/^[a-z][a-z0-9_]*$/);
const headerSchema = z.object({
  is: z.literal(BACKUP_MARK),
  /** The last migration of the release that wrote it. */
  format: z.string(),
  createdAt: z.string(),
  /** Tells whether a key is the one that the stored secrets are sealed under. */
  keyId: z.string().nullable(),
  key: z.string().optional(),
  encodingFiles: encodingFilesSchema.default([]),
});
const lineSchema = z.union([
  z.strictObject({
    table: name,
    columns: z.array(name).min(1),
    rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))),
  }),
  z.strictObject({ totalRows: z.int() }),
]);

export type BackupHeader = z.infer<typeof headerSchema>;

export async function* backupLines(
  header: BackupHeader,
  pages: AsyncIterable<TablePage>,
): AsyncGenerator<string> {
  let totalRows = 0;
  yield `${JSON.stringify(header)}\n`;
  for await (const page of pages) {
    totalRows += page.rows.length;
    yield* linesOfPage(page);
  }
  yield `${JSON.stringify({ totalRows })}\n`;
}

function* linesOfPage({ table, rows }: TablePage): Generator<string, void, void> {
  const line = JSON.stringify({
    table,
    columns: Object.keys(rows[0] ?? {}),
    rows: rows.map((row) => Object.values(row)),
  });
  if (line.length <= USUAL_LINE || rows.length === 1) return yield `${line}\n`;
  const half = Math.ceil(rows.length / 2);
  yield* linesOfPage({ table, rows: rows.slice(0, half) });
  yield* linesOfPage({ table, rows: rows.slice(half) });
}

export async function readBackupHeader(file: string): Promise<BackupHeader> {
  for await (const line of jsonLines(file)) {
    const header = headerSchema.safeParse(line);
    if (header.success) return header.data;
    break;
  }
  throw unusable('It is not a Ledgerline backup');
}

/** Ends without an error only if the whole file is sound. */
export async function* readBackupPages(file: string): AsyncGenerator<TablePage> {
  let [lines, rowsSeen, isWhole] = [0, 0, false];
  for await (const json of jsonLines(file)) {
    if (lines++ === 0) continue;
    const line = lineSchema.safeParse(json).data;
    if (!line || isWhole) throw unusable(`It is damaged at line ${lines}`);
    if ('totalRows' in line) {
      if (line.totalRows !== rowsSeen) throw unusable('It is damaged: rows are missing');
      isWhole = true;
      continue;
    }
    const { table, columns, rows } = line;
    if (rows.some((row) => row.length !== columns.length)) throw unusable(`It is damaged at line ${lines}`);
    rowsSeen += rows.length;
    yield {
      table,
      rows: rows.map((row) => Object.fromEntries(columns.map((key, at) => [key, row[at] ?? null]))),
    };
  }
  if (!isWhole) throw unusable('It is cut off');
}

async function* jsonLines(file: string): AsyncGenerator<unknown> {
  const bytes: AsyncIterable<Buffer> = pipeline(createReadStream(file), createGunzip(), () => undefined);
  let [pieces, length, isFirst]: [Buffer[], number, boolean] = [[], 0, true];
  try {
    for await (let chunk of bytes) {
      for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE)) {
        yield JSON.parse(Buffer.concat([...pieces, chunk.subarray(0, end)]).toString());
        [pieces, length, isFirst, chunk] = [[], 0, false, chunk.subarray(end + 1)];
      }
      pieces.push(chunk);
      if ((length += chunk.length) > LONGEST_BACKUP_LINE) throw unusable('It has a line of over 64 MiB');
    }
  } catch (error) {
    throw error instanceof LedgerlineError ? error : unusable(describeFault(error, isFirst));
  }
}

function describeFault(error: unknown, atStart: boolean): string {
  const code = codeOf(error);
  if (code === 'Z_BUF_ERROR') return 'It is cut off';
  if (code !== null && !code.startsWith('Z_')) return `It cannot be read: ${describeFileError(error)}`;
  return atStart ? 'It is not a Ledgerline backup, or is damaged' : 'It is damaged';
}

/** The caller names the file and the next step. */
function unusable(reason: string): LedgerlineError {
  return invalid(reason);
}
