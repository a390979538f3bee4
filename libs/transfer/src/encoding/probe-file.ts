import { resolve } from 'node:path';
import {
  capsField,
  codecFactsOf,
  formatProfileString,
  inMessage,
  invalid,
  profileOfDiscovery,
} from '@ledgerline/domain';
import type { CodecFacts, DiscoveredStream, EncodingProfile } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { discoverFile } from '@ledgerline/media';

export interface ProbedStream extends CodecFacts, Omit<DiscoveredStream, 'format'> {
  sampleRate: number | null;
  channels: number | null;
  width: number | null;
  height: number | null;
}

export interface ProbedFile {
  path: string;
  size: number | null;
  durationMs: number | null;
  bitrate: number | null;
  container: CodecFacts | null;
  streams: ProbedStream[];
  /** The profile string that makes files like it. */
  profile: string | null;
}

export async function probeFile({ config }: Pick<Library, 'config'>, path: string): Promise<ProbedFile> {
  const found = await discoverFile(config.ffmpeg, path);
  const profile = profileOfDiscovery(found);
  return {
    path: resolve(path),
    ...found,
    container: found.container && codecFactsOf(found.container),
    streams: found.streams.map(({ format, ...stream }) => {
      const numberOf = (field: string): number | null => Number(capsField(format, field)) || null;
      const sizes = { channels: numberOf('channels'), width: numberOf('width'), height: numberOf('height') };
      return { ...stream, ...codecFactsOf(format), sampleRate: numberOf('rate'), ...sizes };
    }),
    profile: profile && formatProfileString(profile),
  };
}

export async function profileFromFile(
  { config }: Pick<Library, 'config'>,
  path: string,
): Promise<EncodingProfile> {
  const profile = profileOfDiscovery(await discoverFile(config.ffmpeg, path));
  if (profile) return profile;
  throw invalid(`${inMessage(path)} has neither sound nor video. Choose another file.`);
}
