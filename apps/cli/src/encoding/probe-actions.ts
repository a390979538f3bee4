import { explainCodecs, type CodecFacts } from '@ledgerline/domain';
import { probeFile, type ProbedFile, type ProbedStream } from '@ledgerline/transfer';
import { action } from '../command-context';
import { assignments, labelled } from './describe';

export const probe = action(async ({ library, answer }, path: string) => {
  await answer(await probeFile(library, path), fileLines);
});

export const codec = action(({ answer }, text: string) =>
  answer(explainCodecs(text), (all) =>
    all.flatMap((facts) => [
      facts.codec,
      ...indented({ Kind: facts.flags.join(', '), Extension: facts.extension, ...codecRows(facts) }),
    ]),
  ),
);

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
