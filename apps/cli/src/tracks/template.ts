import { invalid } from '@ledgerline/domain';
import type { Track } from '@ledgerline/library';
import { FLAT_FIELDS, flatValue } from '@ledgerline/upkeep';
import { oneLine } from '../terminal/output';

const TOKEN = /\{\{|\}\}|\\[tn\\]|\{([^{}:]*)(?::(0?\d{1,3}))?\}/g;
const LITERALS: Readonly<Record<string, string>> = {
  '{{': '{',
  '}}': '}',
  '\\t': '\t',
  '\\n': '\n',
  '\\\\': '\\',
};

export function clockTime(durationMs: number | null): string {
  if (durationMs === null) return '';
  const seconds = Math.round(durationMs / 1000);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(seconds % 60)}`;
}

/** `{field}` is a value, `{field:20}` is padded with spaces and `{field:02}` with zeros. */
export function compileTemplate(template: string): (track: Track) => string {
  const readers = new Map<string, (track: Track) => string>();
  for (const [, name] of template.matchAll(TOKEN)) {
    if (name !== undefined) readers.set(name, readerOf(name));
  }
  return (track) =>
    template.replace(TOKEN, (token, name: string | undefined, width: string = '') => {
      if (name === undefined) return LITERALS[token] ?? token;
      const value = oneLine(readers.get(name)?.(track) ?? '');
      return width.startsWith('0') && value !== ''
        ? value.padStart(Number(width), '0')
        : value.padEnd(Number(width));
    });
}

function readerOf(name: string): (track: Track) => string {
  if (name === 'time') return (track) => clockTime(track.durationMs);
  const field = FLAT_FIELDS.find((known) => known.toLowerCase() === name.toLowerCase());
  if (field) return (track) => flatValue(track, field);
  throw invalid(`The template names no field {${name}}. Use any of: time, ${FLAT_FIELDS.join(', ')}.`);
}
