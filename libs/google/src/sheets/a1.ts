/** Rows and columns count from 0 here, and an end is excluded, as in a `GridRange`. */
export interface CellBlock {
  startColumn: number;
  endColumn: number;
  startRow?: number;
  endRow?: number;
}

/** A title as a range: the whole tab. Unquoted, `U2` would be a cell of the first tab. */
export function quoteTab(title: string): string {
  return `'${title.replaceAll("'", "''")}'`;
}

/** 0 is `A`, and 26 is `AA`. */
export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

/** Row 0, column 0 is `'Title'!A1`. */
export function a1Cell(title: string, row: number, column: number): string {
  return `${quoteTab(title)}!${columnLetters(column)}${row + 1}`;
}

/** Without `endRow`, the range runs to the bottom of the tab. */
export function a1Range(title: string, { startRow = 0, endRow, startColumn, endColumn }: CellBlock): string {
  return `${a1Cell(title, startRow, startColumn)}:${columnLetters(endColumn - 1)}${endRow ?? ''}`;
}
