import type { ReactNode } from 'react';
import { classes } from './format';

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  align?: 'end';
  /** For a column of buttons. */
  hideHeader?: boolean;
}

export interface TableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string | number;
}

/** For short lists. On a phone each row becomes a block of labelled lines. */
export function Table<Row>({ label, columns, rows, rowKey }: TableProps<Row>): ReactNode {
  return (
    <table className="table" aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ header, align, hideHeader }) => (
            <th key={header} scope="col" className={classes(align && 'table-end')}>
              <span className={classes(hideHeader && 'visually-hidden')}>{header}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={rowKey(row)}>
            {columns.map(({ header, cell, align, hideHeader }) => (
              <td
                key={header}
                className={classes(align && 'table-end')}
                data-label={hideHeader ? undefined : header}
              >
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
