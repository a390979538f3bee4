import { execFile } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { tempFolder } from '../services/temp-folders';
import { coverOf, vorbisComments, type TestTags } from './tag-blocks';

export interface EncodeOptions {
  tags?: TestTags;
  seconds?: number;
  /** Decides the pitch. */
  seed?: number;
  /** True for a small cover, or its size in bytes. For MP3, FLAC, M4A, Ogg and Opus. */
  cover?: boolean | number;
  /** Output options, such as `['-c:a', 'alac']`. */
  args?: string[];
}

const FFMPEG_NAMES = new Map([
  ['ALBUMARTIST', 'album_artist'],
  ['TRACKNUMBER', 'track'],
  ['DISCNUMBER', 'disc'],
]);

export async function runFfmpeg(args: string[]): Promise<void> {
  await promisify(execFile)('ffmpeg', ['-nostdin', '-v', 'error', '-y', ...args]);
}

/** Ogg has no picture stream: a cover is a comment that holds a FLAC picture block. */
function pictureComment(png: Buffer): string {
  const header = Buffer.alloc(41);
  header.writeUInt32BE(3, 0);
  header.writeUInt32BE(header.write('image/png', 8), 4);
  header.writeUInt32BE(png.length, 37);
  return Buffer.concat([header, png]).toString('base64');
}

/** Writes the audio of `input`, given as ffmpeg's input options, with tags and a cover. */
export async function encodeFrom(input: string[], path: string, options: EncodeOptions): Promise<void> {
  const { tags = {}, cover, args = [] } = options;
  const png = cover ? coverOf(Number(cover)) : undefined;
  const isOgg = /\.(ogg|oga|opus)$/i.test(path);
  const fields = new Map<string, string>();
  for (const [name, value] of vorbisComments(tags)) {
    const key = FFMPEG_NAMES.get(name) ?? name.toLowerCase();
    fields.set(key, fields.has(key) ? `${fields.get(key)}; ${value}` : value);
  }
  if (png && isOgg) fields.set('METADATA_BLOCK_PICTURE', pictureComment(png));
  const lines = [...fields].map(([key, value]) => `${key}=${value.replace(/[=;#\\\n]/g, '\\$&')}\n`);

  const scratch = await mkdtemp(join(tmpdir(), 'ledgerline-encode-'));
  try {
    const [metadataFile, coverFile] = [join(scratch, 'metadata.txt'), join(scratch, 'cover.png')];
    await writeFile(metadataFile, `;FFMETADATA1\n${lines.join('')}`);
    const attach = ['-i', coverFile, '-map', '2', '-c:v', 'copy', '-disposition:v', 'attached_pic'];
    if (png) await writeFile(coverFile, png);
    await mkdir(dirname(path), { recursive: true });
    await runFfmpeg([
      ...[...input, '-i', metadataFile, ...(png && !isOgg ? attach : [])],
      ...['-map', '0:a', '-map_metadata', '1', ...args, resolve(path)],
    ]);
  } finally {
    await rm(scratch, { recursive: true });
  }
}

/** A 44.1 kHz stereo tone, in the format that ffmpeg picks for the extension. */
export async function encodeAudio(path: string, options: EncodeOptions = {}): Promise<void> {
  const { seconds = 1, seed = 0, args = [] } = options;
  const tone = `sine=frequency=${440 + (seed % 4000)}:duration=${seconds}`;
  await encodeFrom(['-f', 'lavfi', '-i', tone], path, { ...options, args: ['-ac', '2', ...args] });
}

/** The real ffmpeg, for LEDGERLINE_FFMPEG, behind a script that notes each start and can hold files back. */
export class GatedFfmpeg {
  private readonly folder = tempFolder();
  readonly path = join(this.folder, 'ffmpeg');
  private readonly log = join(this.folder, 'log');
  private readonly gate = join(this.folder, 'gate');

  constructor() {
    const script = [
      '#!/bin/sh',
      `echo "$*" >> '${this.log}'`,
      `while echo "$*" | grep -qsFf '${this.gate}'; do sleep 0.1; done`,
      'exec ffmpeg "$@"',
    ];
    writeFileSync(this.log, '');
    writeFileSync(this.path, `${script.join('\n')}\n`, { mode: 0o755 });
  }

  /** How many were started with `text` among their arguments. */
  starts(text = ''): number {
    const lines = readFileSync(this.log, 'utf8').split('\n');
    return lines.filter((line) => line !== '' && line.includes(text)).length;
  }

  /** Those with `text` among their arguments wait until `release`. */
  hold(text: string): void {
    writeFileSync(this.gate, text);
  }

  release(): void {
    rmSync(this.gate, { force: true });
  }
}
