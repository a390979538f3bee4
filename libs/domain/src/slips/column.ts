import { groupBy } from '../collections';
import type { SheetField } from '../sheet/columns';
import { cellAt, idOf } from '../sheet/layout';
import { TRACK_FIELDS } from '../tracks/track-fields';
import { plainText, type CellChange, type TabReading } from './changes';

/** Fields whose values belong to one track each, where an artist or a genre is shared by many. */
const IDENTIFYING: readonly string[] = ['title', 'durationMs', 'musicBrainzTrackId'];

export function isIdentifying(field: SheetField | undefined): boolean {
  return field !== undefined && IDENTIFYING.includes(field);
}

/** One column before and after some changes, as plain text by row. A row without an id counts as blank before. */
export class Column {
  readonly now: string[];
  readonly was: string[];
  /** The rows whose text differs, from the top. */
  readonly changed: number[];
  /** Those of them that are not blank now. */
  readonly filled: number[];
  private readonly changes: ReadonlyMap<number, CellChange>;
  private holdersByText: Map<string, number[]> | undefined;

  constructor(
    { grid, header }: TabReading,
    readonly index: number,
    readonly field: SheetField | undefined,
    changes: readonly CellChange[],
  ) {
    this.changes = new Map(changes.map((change) => [change.row, change]));
    this.now = grid.map((cells) => plainText(cellAt(cells, index)));
    this.was = this.now.map((text, row) => (idOf(grid[row], header.idColumn) === '' ? '' : text));
    for (const { row, before, after } of changes)
      [this.was[row], this.now[row]] = [plainText(before), plainText(after)];
    this.changed = [...this.changes.keys()].filter((row) => this.differs(row)).sort((a, b) => a - b);
    this.filled = this.changed.filter((row) => this.nowAt(row) !== '');
  }

  get isText(): boolean {
    return this.field !== undefined && TRACK_FIELDS[this.field].type === 'text';
  }

  nowAt(row: number): string {
    return this.now[row] ?? '';
  }

  wasAt(row: number): string {
    return this.was[row] ?? '';
  }

  differs(row: number): boolean {
    return this.nowAt(row) !== this.wasAt(row);
  }

  changeAt(row: number): CellChange | undefined {
    return this.changes.get(row);
  }

  /** The rows that held a text before. */
  holdersOf(text: string): readonly number[] {
    this.holdersByText ??= groupBy(this.was.keys(), (row) => this.wasAt(row));
    return (text !== '' && this.holdersByText.get(text)) || [];
  }

  distinctNow(rows: readonly number[]): number {
    return new Set(rows.map((row) => this.nowAt(row))).size;
  }

  distinctBefore(rows: readonly number[]): number {
    return new Set(rows.map((row) => this.wasAt(row))).size;
  }
}
