import stringWidth from 'string-width';
import { oneLine } from './output';

export type Cell = string | number | null;

const GAP = '  ';
const NARROWEST = 20;

/** Lines of aligned columns. On a terminal, the widest columns are cut until a row fits. */
export function table(header: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  const cells = [header, ...rows].map((row) => row.map((cell) => oneLine(String(cell ?? ''))));
  const widths = header.map((_, column) =>
    cells.reduce((most, row) => Math.max(most, stringWidth(row[column] ?? '')), 0),
  );
  const room = (process.stdout.columns || Infinity) - GAP.length * (header.length - 1);
  while (widths.reduce((sum, width) => sum + width) > room && Math.max(...widths) > NARROWEST) {
    const widest = Math.max(...widths);
    widths[widths.indexOf(widest)] = widest - 1;
  }
  return cells.map((row) =>
    row
      .map((cell, column) => fit(cell, widths[column] ?? 0))
      .join(GAP)
      .trimEnd(),
  );
}

function fit(text: string, width: number): string {
  if (stringWidth(text) <= width) return text + ' '.repeat(width - stringWidth(text));
  const letters = [...text].slice(0, width - 1);
  while (stringWidth(letters.join('')) >= width) letters.pop();
  return fit(`${letters.join('')}…`, width);
}
