import { z } from 'zod';
import { parseFieldMask, updateFields, type FieldMask } from '../server/field-mask';
import type { Book } from './book';
import { formulaCell, InvalidArgument, rawCell, type StandInCell } from './cells';
import type { Grid } from './grid';

const index = z.int32().min(0).optional();
const dimension = z.enum(['ROWS', 'COLUMNS']);
const fields = z.string().transform(parseFieldMask).pipe(z.custom<FieldMask>(Boolean));
const gridRange = z.strictObject({
  sheetId: index,
  startRowIndex: index,
  endRowIndex: index,
  startColumnIndex: index,
  endColumnIndex: index,
});
const dimensionRange = z.strictObject({ sheetId: index, dimension, startIndex: index, endIndex: index });
const enteredValue = z.strictObject({
  stringValue: z.string().optional(),
  numberValue: z.number().optional(),
  boolValue: z.boolean().optional(),
  formulaValue: z.string().optional(),
});
const cellData = z.object({
  userEnteredValue: enteredValue.optional(),
  userEnteredFormat: z.record(z.string(), z.unknown()).optional(),
  note: z.string().optional(),
});
const rows = z.array(z.strictObject({ values: z.array(cellData).default([]) })).default([]);
const filterSpecs = z
  .array(z.object({ columnIndex: index, filterCriteria: z.object({ hiddenValues: z.array(z.string()) }) }))
  .default([]);

export const tabProperties = z.object({
  sheetId: index,
  title: z.string().optional(),
  index,
  gridProperties: z
    .object({ rowCount: index, columnCount: index, frozenRowCount: index, frozenColumnCount: index })
    .optional(),
});

type CellData = z.infer<typeof cellData>;
type Handler = (book: Book, request: unknown) => object | void;

export function parseArgument<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new InvalidArgument(`Invalid value at '${issue?.path.join('.')}': ${issue?.message}`);
}

function handler<Shape extends z.ZodRawShape>(
  shape: Shape,
  apply: (book: Book, request: z.infer<z.ZodObject<Shape, z.core.$strict>>) => object | void,
): Handler {
  const schema = z.strictObject(shape);
  return (book, request) => apply(book, parseArgument(schema, request));
}

const HANDLERS: Partial<Record<string, Handler>> = {
  addSheet: handler({ properties: tabProperties.default({}) }, (book, { properties }) => ({
    addSheet: { properties: book.propertiesOf(book.add(properties)) },
  })),

  deleteSheet: handler({ sheetId: index }, (book, { sheetId }) => book.remove(book.byId(sheetId))),

  // Nothing is known of how a table differs, so here it does not.
  addTable: handler({ table: z.object({ name: z.string(), range: gridRange }) }, (book, { table }) => {
    book.byId(table.range.sheetId);
  }),

  updateSheetProperties: handler({ properties: tabProperties, fields }, (book, { properties, fields }) => {
    const grid = book.byId(properties.sheetId);
    book.update(grid, updateFields<typeof properties>(book.propertiesOf(grid), properties, fields));
  }),

  appendDimension: handler({ sheetId: index, dimension, length: z.int().min(1) }, (book, request) => {
    const grid = book.byId(request.sheetId);
    grid.resize(request.dimension, grid.size(request.dimension) + request.length);
  }),

  insertDimension: handler(
    { range: dimensionRange, inheritFromBefore: z.boolean().optional() },
    (book, { range: { sheetId, dimension, startIndex = 0, endIndex = 0 }, inheritFromBefore }) => {
      const grid = book.byId(sheetId);
      if (endIndex <= startIndex || startIndex >= grid.size(dimension) + Number(inheritFromBefore === true))
        throw new InvalidArgument('range.startIndex must be less than the grid size.');
      grid.insert(dimension, startIndex, endIndex - startIndex);
    },
  ),

  deleteDimension: handler({ range: dimensionRange }, (book, { range }) => {
    book.byId(range.sheetId).remove(range.dimension, range.startIndex ?? 0, range.endIndex ?? Infinity);
  }),

  updateDimensionProperties: handler(
    {
      range: dimensionRange,
      properties: z.object({ pixelSize: index, hiddenByUser: z.boolean().optional() }),
      fields,
    },
    (book, { range: { sheetId, dimension, startIndex = 0, endIndex = Infinity }, properties, fields }) => {
      const grid = book.byId(sheetId);
      if (dimension === 'ROWS') return requireCoordinate(grid, startIndex, 0);
      requireCoordinate(grid, 0, startIndex);
      grid.updateColumns(startIndex, endIndex, (column) => ({
        ...updateFields(column, properties, fields),
        formats: column.formats,
      }));
    },
  ),

  appendCells: handler({ sheetId: index, rows, fields }, (book, { sheetId, rows, fields }) => {
    const grid = book.byId(sheetId);
    let top = grid.usedRows();
    while (book.quirks.appendsOverHiddenRows && grid.isHidden(top - 1)) top--;
    grid.resize('ROWS', Math.max(grid.rowCount, top + rows.length));
    writeRows(grid, top, 0, rows, fields);
  }),

  updateCells: handler(
    {
      start: z.strictObject({ sheetId: index, rowIndex: index, columnIndex: index }).optional(),
      range: gridRange.optional(),
      rows,
      fields,
    },
    (book, { start, range, rows, fields }) => {
      if (start && !range) {
        if (book.quirks.skipsHiddenRows && book.byId(start.sheetId).isHidden(start.rowIndex ?? 0)) return;
        return writeRows(book.byId(start.sheetId), start.rowIndex ?? 0, start.columnIndex ?? 0, rows, fields);
      }
      if (!range || start) throw new InvalidArgument('Give either start or range.');
      const grid = book.byId(range.sheetId);
      const { startRowIndex, endRowIndex, startColumnIndex, endColumnIndex } = grid.clip(range);
      const [height, width] = [endRowIndex - startRowIndex, endColumnIndex - startColumnIndex];
      requireCoordinate(grid, startRowIndex, startColumnIndex);
      if (rows.length > height || rows.some(({ values }) => values.length > width)) {
        throw new InvalidArgument('Attempting to write beyond the requested range.');
      }
      const filled = filledRows(height, width, (row, column) => rows[row]?.values[column] ?? {});
      writeRows(grid, startRowIndex, startColumnIndex, filled, fields);
    },
  ),

  repeatCell: handler(
    { range: gridRange, cell: cellData.default({}), fields },
    (book, { range, cell, fields }) => {
      const grid = book.byId(range.sheetId);
      const { startRowIndex, endRowIndex, startColumnIndex, endColumnIndex } = grid.clip(range);
      requireCoordinate(grid, startRowIndex, startColumnIndex);
      const mask = partOf(fields, 'userEnteredFormat');
      if (mask) {
        const covered = book.quirks.formatsOnlyExistingRows ? { ...range, endRowIndex } : range;
        const run = { range: covered, format: cell.userEnteredFormat, mask };
        grid.updateColumns(startColumnIndex, endColumnIndex, (column) => ({
          ...column,
          formats: [...(column.formats ?? []), run],
        }));
      }
      if (!partOf(fields, 'userEnteredValue') && !partOf(fields, 'note')) return;
      const filled = filledRows(endRowIndex - startRowIndex, endColumnIndex - startColumnIndex, () => cell);
      writeRows(grid, startRowIndex, startColumnIndex, filled, fields);
    },
  ),

  setBasicFilter: handler({ filter: z.object({ range: gridRange, filterSpecs }) }, (book, { filter }) => {
    const grid = book.byId(filter.range.sheetId);
    grid.filter = filter.range;
    grid.hiddenValues = filter.filterSpecs.map(({ columnIndex = 0, filterCriteria }) => ({
      column: columnIndex,
      values: filterCriteria.hiddenValues,
    }));
  }),

  addProtectedRange: handler(
    {
      protectedRange: z.object({
        range: gridRange,
        description: z.string().optional(),
        warningOnly: z.boolean().optional(),
      }),
    },
    (book, { protectedRange }) => {
      const grid = book.byId(protectedRange.range.sheetId);
      grid.protectedRanges = [...grid.protectedRanges, protectedRange];
      return { addProtectedRange: { protectedRange } };
    },
  ),
};

/** Applies one request of a batch and gives its reply. */
export function applyRequest(book: Book, request: Record<string, unknown>, position: number): object {
  const [kind = '', ...others] = Object.keys(request);
  try {
    const apply = HANDLERS[kind];
    if (!apply || others.length > 0) throw new InvalidArgument('Not one known kind of request.');
    return apply(book, request[kind]) ?? {};
  } catch (error) {
    if (!(error instanceof InvalidArgument)) throw error;
    throw new InvalidArgument(`Invalid requests[${position}].${kind}: ${error.message}`);
  }
}

function filledRows(
  height: number,
  width: number,
  at: (row: number, column: number) => CellData,
): { values: CellData[] }[] {
  return Array.from({ length: height }, (_, row) => ({
    values: Array.from({ length: width }, (_, column) => at(row, column)),
  }));
}

function writeRows(
  grid: Grid,
  top: number,
  left: number,
  given: { values: CellData[] }[],
  mask: FieldMask,
): void {
  requireCoordinate(grid, top, left);
  given.forEach(({ values }, row) => {
    requireCoordinate(grid, top + row, left + values.length - 1);
    const cells = grid.rows[top + row]?.slice() ?? [];
    values.forEach(
      (data, column) => (cells[left + column] = updatedCell(cells[left + column] ?? {}, data, mask)),
    );
    grid.rows[top + row] = cells;
  });
}

function updatedCell(
  { format, note, ...content }: StandInCell,
  data: CellData,
  mask: FieldMask,
): StandInCell {
  const formatMask = partOf(mask, 'userEnteredFormat');
  const newFormat = formatMask ? updateFields(format, data.userEnteredFormat, formatMask) : format;
  const newNote = partOf(mask, 'note') ? data.note : note;
  const newContent = partOf(mask, 'userEnteredValue') ? contentOf(data.userEnteredValue ?? {}) : content;
  return (newFormat ?? newNote) ? { ...newContent, format: newFormat, note: newNote } : newContent;
}

function contentOf({
  formulaValue,
  stringValue,
  numberValue,
  boolValue,
}: z.infer<typeof enteredValue>): StandInCell {
  return formulaValue ? formulaCell(formulaValue) : rawCell(stringValue ?? numberValue ?? boolValue ?? '');
}

function partOf(mask: FieldMask, name: string): FieldMask | undefined {
  return mask === true || mask.get(name);
}

function requireCoordinate({ rowCount, columnCount }: Grid, row: number, column: number): void {
  if (row >= rowCount) {
    throw new InvalidArgument(`GridCoordinate.rowIndex[${row}] is after last row in grid[${rowCount - 1}]`);
  }
  if (column >= columnCount) {
    throw new InvalidArgument(
      `GridCoordinate.columnIndex[${column}] is after last column in grid[${columnCount - 1}]`,
    );
  }
}
