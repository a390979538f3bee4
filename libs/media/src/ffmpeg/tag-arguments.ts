import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { EDITABLE_FIELDS, TRACK_FIELDS } from '@ledgerline/domain';
import type { Metadata, TagNames } from '@ledgerline/domain';
import { pictureFileName } from '../tag-writing/picture';
import type { Picture } from '../tag-writing/picture';
import { fileAddress } from './run-ffmpeg';

/** What describes the source's own encoding, and would be untrue of the new file. */
const STALE_TAGS = [
  ...['major_brand', 'minor_version', 'compatible_brands', 'handler_name', 'vendor_id', 'language'],
  ...[
    'iTunSMPB',
    'iTunPGAP',
    'gapless_playback',
    'encoded_by',
    'duration',
    'R128_TRACK_GAIN',
    'R128_ALBUM_GAIN',
  ],
];

/** Carries over the source's tags, which Ogg keeps on the stream, with `changes` made. */
export function tagArguments(changes: Partial<Metadata>): string[] {
  const assignments = EDITABLE_FIELDS.filter((field) => changes[field] !== undefined).map((field) => {
    const { ffmpeg, vorbis }: TagNames = TRACK_FIELDS[field].tags;
    const value = changes[field] ?? '';
    return `${ffmpeg ?? vorbis.toLowerCase()}=${typeof value === 'boolean' ? Number(value) : value}`;
  });
  return [
    ...['-map_metadata', '0', '-map_metadata', '0:s:a:0'],
    ...[...STALE_TAGS.map((name) => `${name}=`), ...assignments].flatMap((tag) => ['-metadata', tag]),
  ];
}

/** Matroska holds a cover as an attached file, which is first written in `folder`. */
export async function attachmentArguments(cover: Picture | null, folder: string): Promise<string[]> {
  if (!cover) return [];
  const name = pictureFileName(cover);
  await writeFile(join(folder, name), cover.bytes);
  return [
    ...['-attach', fileAddress(join(folder, name))],
    ...['-metadata:s:t', `mimetype=${cover.mediaType}`, '-metadata:s:t', `filename=${name}`],
  ];
}
