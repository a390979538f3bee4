import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { report } from './measure';

const FIGURES_FILE = new URL('figures.json', import.meta.url);
const figuresSchema = z.record(
  z.string(),
  z.object({ value: z.number(), unit: z.string(), atMost: z.number() }),
);

export type Figures = z.infer<typeof figuresSchema>;

/** The latest figure under each name, from this run and earlier ones. */
export function loadFigures(): Figures {
  return existsSync(FIGURES_FILE) ? figuresSchema.parse(JSON.parse(readFileSync(FIGURES_FILE, 'utf8'))) : {};
}

/** Reports a figure that has a target, and saves it for the chart. */
export function record(name: string, value: number, unit: string, atMost: number): void {
  report(name, value, unit, atMost);
  const figures = { ...loadFigures(), [name]: { value: Number(value.toPrecision(3)), unit, atMost } };
  writeFileSync(FIGURES_FILE, `${JSON.stringify(figures, null, 2)}\n`);
}

export function sized(name: string, tracks: number): string {
  return `${name}, ${tracks.toLocaleString('en')} tracks`;
}
