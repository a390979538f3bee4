import { explainCodecs } from '@ledgerline/domain';
import type { CodecFacts } from '@ledgerline/domain';
import { probeFile } from '@ledgerline/transfer';
import type { ProbedFile, ProbedStream } from '@ledgerline/transfer';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { assignments, labelled } from './describe';

export function probe(command: Command, path: string): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    await answer(await probeFile(library, path), fileLines);
  });
}

export function codec(command: Command, text: string): Promise<void> {
  return withLibrary(command, ({ answer }) =>
    answer(explainCodecs(text), (all) =>
      all.flatMap((facts) => [
        facts.codec,
        ...indented({ Kind: facts.flags.join(', '), Extension: facts.extension, ...codecRows(facts) }),
      ]),
    ),
  );
}

function fileLines({ path, container, durationMs, bitrate, size, profile, streams }: ProbedFile): string[] {
  return [
    ...labelled({
      File: path,
      Container: container?.codec,
      Length: durationMs === null ? null : `${durationMs / 1000} s`,
      Size: size === null ? null : `${size.toLocaleString('en')} bytes`,
      'Bit rate': kilobits(bitrate),
      Profile: profile,
    }),
    ...streams.flatMap(streamLines),
  ];
}

function streamLines(stream: ProbedStream, place: number): string[] {
  const { type, sampleRate, channels, width, height, bitrate } = stream;
  return [
    '',
    `Stream ${place}, ${type}: ${stream.codec}`,
    ...indented({
      'Sample rate': sampleRate && `${sampleRate} Hz`,
      Channels: channels,
      Size: width && `${width} by ${height}`,
      'Bit rate': kilobits(bitrate),
      ...codecRows(stream),
    }),
  ];
}

function codecRows({ caps, browserCodec, header }: CodecFacts): Record<string, string | null> {
  return { Caps: caps, 'MIME codec': browserCodec, Header: header && assignments(header) };
}

function indented(facts: Parameters<typeof labelled>[0]): string[] {
  return labelled(facts).map((line) => `  ${line}`);
}

function kilobits(bitrate: number | null): string | null {
  return bitrate === null ? null : `${Math.round(bitrate / 1000)} kbit/s`;
}
