import type { AllowedNumbers, AudioEncoding } from '@ledgerline/domain';
import type { ProfileSummary, ReadableItems, TargetDetails } from '@ledgerline/transfer';
import { tell } from '../terminal/output';
import { table } from '../terminal/table';

/** Says which files could not be read, and gives the rest. */
export function readable<Item>({ items, unreadable }: ReadableItems<Item>): Item[] {
  unreadable.forEach(tell);
  return items;
}

/** Lines of `Label: value`, without those that have no value. */
export function labelled(facts: Record<string, string | number | null | undefined>): string[] {
  const given = Object.entries(facts).filter(
    ([, value]) => value !== null && value !== undefined && value !== '',
  );
  const width = Math.max(...given.map(([label]) => label.length)) + 2;
  return given.map(([label, value]) => `${`${label}:`.padEnd(width)}${value}`);
}

export function assignments(values: object): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${String(value)}`)
    .join(' ');
}

export function describeEncoding(encoding: AudioEncoding): string {
  const { codec, extension, bitrate, bitrateMode, quality, sampleRates, channels, sampleFormat } = encoding;
  const numbers = (allowed: AllowedNumbers): string =>
    allowed.map(({ min, max }) => (min === max ? min : `${min} to ${max}`)).join(' or ');
  return [
    `${codec} as .${extension}`,
    bitrate !== null && `${bitrate / 1000} kbit/s ${bitrateMode}`,
    quality !== null && `quality ${quality}`,
    encoding.lossless && 'lossless',
    sampleRates && `${numbers(sampleRates)} Hz`,
    channels && (numbers(channels) === '1' ? 'mono' : `${numbers(channels)} channels`),
    sampleFormat,
  ]
    .filter((part) => typeof part === 'string')
    .join(', ');
}

export function profileTable(profiles: readonly ProfileSummary[]): string[] {
  return table(
    ['PROFILE', 'ENCODES', 'DESCRIPTION'],
    profiles.map(({ spec, encoding, description }) => [
      spec,
      encoding ? describeEncoding(encoding) : 'nothing',
      description,
    ]),
  );
}

export function targetLines({ name, category, description, layer, path, profiles }: TargetDetails): string[] {
  return [
    ...labelled({ Target: name, Category: category, Description: description, Layer: layer, File: path }),
    '',
    ...(profiles.length > 0 ? profileTable(profiles) : ['It has no profiles.']),
  ];
}
