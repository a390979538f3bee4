import {
  invalid,
  isFurniture,
  layoutOfTable,
  LedgerlineError,
  rowOfCells,
  tooLarge,
} from '@ledgerline/domain';
import type { TableLayout, TableRow } from '@ledgerline/domain';
import type { Options } from 'csv-parse';
import { peekText, startDecoding } from './decode-text';
import { detectCodePage } from './detect-code-page';
import type { ByteStream } from './read-xml';

export const MAX_ROW_CHARS = 1_000_000;
/** Titles and notes may stand above the headers. */
const ROWS_SEARCHED = 30;
const BYTES_JUDGED = 4 * 1024 * 1024;
const SEPARATORS = [',', ';', '\t', '|'];
const PARSING: Options = {
  relax_quotes: true,
  relax_column_count: true,
  record_delimiter: '\n',
  ltrim: true,
};

export interface TableHeader {
  separator: string;
  /** From 1. */
  line: number;
  cells: string[];
  layout: TableLayout;
}

/** A row, or why it cannot be read. */
export type TableLine = { line: number } & ({ row: TableRow } | { text: string; reason: string });

/** The line and the separator that give the most known columns, in the start of a file. */
export async function findTableHeader(head: Uint8Array, encoding?: string): Promise<TableHeader | null> {
  const { parse } = await import('csv-parse/sync');
  let best: TableHeader | null = null;
  const lines = peekHead(head, encoding)
    .replace(/^\uFEFF+/, '')
    .split(/\r*\n|\r/, ROWS_SEARCHED);
  for (const [at, text] of lines.entries()) {
    for (const separator of SEPARATORS) {
      const [cells = []] = parse(text, {
        ...PARSING,
        ...dividedBy(separator),
        skip_records_with_error: true,
      });
      const layout = layoutOfTable(cells);
      if (layout && layout.size > (best?.layout.size ?? 0)) best = { separator, line: at + 1, cells, layout };
    }
  }
  return best;
}

/** Text that cannot be decoded is for the reader to refuse, with its line. */
function peekHead(head: Uint8Array, encoding: string | undefined): string {
  try {
    return startDecoding(head, encoding).write(head);
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    return peekText(head);
  }
}

/** The old code page that a table is evidently in, as spreadsheets save them. */
export async function codePageOf(bytes: ByteStream): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    chunks.push(chunk);
    if ((size += chunk.length) >= BYTES_JUDGED) break;
  }
  const start = Buffer.concat(chunks);
  const found = detectCodePage(size < BYTES_JUDGED ? start : start.subarray(0, start.lastIndexOf('\n') + 1));
  return found?.isCertain ? found.encoding : undefined;
}

/** A tab is no padding where it is the separator. */
function dividedBy(delimiter: string): Options {
  return { delimiter, ltrim: delimiter !== '\t' };
}

/** The lines of a text file of any size. The first chunk must hold its first kilobyte. */
export async function* readLines(bytes: ByteStream, encoding?: string): AsyncGenerator<string[]> {
  let decoding: ReturnType<typeof startDecoding> | undefined;
  let [rest, count] = ['', 0];
  for await (const chunk of bytes) {
    const isFirst = !decoding;
    decoding ??= startDecoding(chunk, encoding);
    const text = rest + decoding.write(chunk);
    // A return at the end may be half of a line's ending.
    const lines = (isFirst ? text.replace(/^\uFEFF+/, '') : text).split(/\r{0,2}\n|\r(?!\r?$)/);
    rest = lines.pop() ?? '';
    if (rest.length > MAX_ROW_CHARS || (lines[0]?.length ?? 0) > MAX_ROW_CHARS) throw rowTooLong(count + 1);
    count += lines.length;
    yield lines;
  }
  // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z
  yield [(rest + (decoding?.end() ?? '')).replace(/[\r\0\x1a]/g, '')];
}

function rowTooLong(line: number): Error {
  return tooLarge(
    `Line ${line} begins a row longer than the limit of ${MAX_ROW_CHARS} characters. Shorten it, or close its quotes.`,
  );
}

/** The rows under a CSV file's headers, without blank rows, sums and repeats of the headers. */
export async function* readTable(
  bytes: ByteStream,
  header: TableHeader,
  encoding?: string,
): AsyncGenerator<TableLine> {
  const { parse, CsvError } = await import('csv-parse');
  const rows: TableLine[] = [];
  let [skipped, lastLine] = [0, header.line];
  const parser = parse({
    ...PARSING,
    ...dividedBy(header.separator),
    max_record_size: MAX_ROW_CHARS,
    on_record(cells, { lines }) {
      const row = lineOf(cells, lastLine + 1, header);
      if (row) rows.push(row);
      lastLine = header.line + lines;
      return null;
    },
  });
  // Each write hears of its own fault.
  parser.on('error', () => undefined);
  const feed = (text: string | null): Promise<void> =>
    new Promise((resolve, reject) => {
      const done = (error?: Error | null): void => {
        if (!error) resolve();
        else if (!(error instanceof CsvError)) reject(error);
        else if (error.code === 'CSV_MAX_RECORD_SIZE') reject(rowTooLong(lastLine + 1));
        else
          reject(
            invalid(
              `Line ${lastLine + 1} opens a quote that is never closed, so the file is cut off or damaged. Mend it.`,
            ),
          );
      };
      if (text === null) parser.end(done);
      else parser.write(text, done);
    });

  for await (const lines of readLines(bytes, encoding)) {
    skipped += lines.splice(0, header.line - skipped).length;
    if (lines.length > 0) await feed(`${lines.join('\n')}\n`);
    yield* rows.splice(0);
  }
  await feed(null);
  yield* rows;
}

function lineOf(cells: readonly string[], line: number, header: TableHeader): TableLine | null {
  const isBlank = (cell: string): boolean => cell.trim() === '';
  if (cells.every(isBlank) || header.cells.every((cell, at) => cell === cells[at])) return null;
  const row = rowOfCells(header.layout, cells);
  if (cells.slice(header.cells.length).every(isBlank)) return isFurniture(row) ? null : { line, row };
  return { line, text: cells.join(header.separator), reason: 'it has more cells than there are headers' };
}
