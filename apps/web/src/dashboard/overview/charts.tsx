import { counted, type ChartPoint, type Figures } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { formatBytes } from '../../ui/format';

const HEIGHT = 100;
const MOST_FORMATS = 5;

export interface TimeChartProps {
  shape: 'area' | 'bars';
  /** What the chart says, for those who cannot see it. */
  summary: string;
  /** What is counted, in the singular. */
  noun: string;
  points: readonly ChartPoint[];
}

/** The drawing stretches to any width, so its text is set beside it. A hidden table holds the same figures. */
export function TimeChart({ shape, summary, noun, points }: TimeChartProps): ReactNode {
  const top = roundedUp(Math.max(...points.map(({ value }) => value)));
  const y = (value: number): number => HEIGHT - (value / top) * HEIGHT;
  const width = points.length;
  const line = points.map(({ value }, index) => `${(index * width) / (width - 1)},${y(value)}`).join(' ');
  return (
    <figure className="chart">
      <div className="chart-scale numeric" aria-hidden>
        {[top, top / 2, 0].map((mark) => (
          <span key={mark}>{mark.toLocaleString('en')}</span>
        ))}
      </div>
      <svg role="img" aria-label={summary} viewBox={`0 0 ${width} ${HEIGHT}`} preserveAspectRatio="none">
        {[top, top / 2, 0].map((mark) => (
          <line key={mark} x2={width} y1={y(mark)} y2={y(mark)} />
        ))}
        {shape === 'area' && <polygon points={`0,${HEIGHT} ${line} ${width},${HEIGHT}`} />}
        {shape === 'area' && <polyline points={line} />}
        {points.map(({ period, value }, index) => (
          <g key={period}>
            {shape === 'bars' && (
              <rect
                className="chart-bar"
                x={index + 0.15}
                width={0.7}
                y={y(value)}
                height={HEIGHT - y(value)}
              />
            )}
            <rect className="chart-slot" x={index} width={1} height={HEIGHT}>
              <title>{`${periodName(period)}: ${counted(value, noun)}`}</title>
            </rect>
          </g>
        ))}
      </svg>
      <div className="chart-ends" aria-hidden>
        {[points[0], points.at(-1)].map(
          (end) => end && <span key={end.period}>{periodName(end.period)}</span>,
        )}
      </div>
      <div className="visually-hidden">
        <table aria-label={summary}>
          <tbody>
            {points.map(({ period, value }) => (
              <tr key={period}>
                <th scope="row">{periodName(period)}</th>
                <td>{counted(value, noun)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </figure>
  );
}

export function FormatChart({ formats }: Pick<Figures, 'formats'>): ReactNode {
  const rows = formats.map(({ codec, ...sums }) => ({ name: codec?.toUpperCase() ?? 'Unknown', ...sums }));
  const total = (some: typeof rows, field: 'tracks' | 'size'): number =>
    some.reduce((sum, row) => sum + row[field], 0);
  const all = total(rows, 'tracks');
  if (rows.length > MOST_FORMATS) {
    const rest = rows.splice(MOST_FORMATS - 1);
    rows.push({ name: 'Others', tracks: total(rest, 'tracks'), size: total(rest, 'size') });
  }
  return (
    <ul className="shares">
      {rows.map(({ name, tracks, size }) => (
        <li key={name}>
          <strong>{name}</strong>
          <span className="muted numeric">
            {counted(tracks, 'track')} · {formatBytes(size)}
          </span>
          <svg role="img" aria-label={`${Math.round((tracks / all) * 100)}% of the tracks`}>
            <rect className="chart-bar" width={`${(tracks / all) * 100}%`} height="100%" />
          </svg>
        </li>
      ))}
    </ul>
  );
}

/** A round number whose half is whole. */
function roundedUp(value: number): number {
  const step = Math.max(2, 2 * 10 ** Math.floor(Math.log10(Math.max(1, value / 2))));
  return Math.max(1, Math.ceil(value / step)) * step;
}

function periodName(period: string): string {
  const isMonth = period.length === '2024-03'.length;
  const parts = isMonth ? ({ year: 'numeric' } as const) : ({ day: 'numeric' } as const);
  return new Date(period).toLocaleDateString(undefined, { month: 'short', timeZone: 'UTC', ...parts });
}
