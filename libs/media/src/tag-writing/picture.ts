import { FRONT_COVER } from '../reading/extra-tags';
import { uint32 } from './splice';

export interface Picture {
  mediaType: 'image/jpeg' | 'image/png';
  bytes: Buffer;
}

/** The names under which ID3v2, Vorbis comments, MP4 and APE tags hold pictures. */
export const PICTURE_ITEM = /^(APIC|METADATA_BLOCK_PICTURE|COVERART(MIME)?|covr|Cover Art \(.*\))$/i;

/** Null for any kind but the two that players show. */
export function asPicture(bytes: Buffer): Picture | null {
  const magic = bytes.toString('latin1', 0, 4);
  if (magic.startsWith('\xff\xd8\xff')) return { mediaType: 'image/jpeg', bytes };
  return magic === '\x89PNG' ? { mediaType: 'image/png', bytes } : null;
}

export function pictureFileName({ mediaType }: Picture): string {
  return mediaType === 'image/png' ? 'cover.png' : 'cover.jpg';
}

/** FLAC's picture block, which Ogg files hold too. It has no description, and leaves the dimensions to the picture. */
export function pictureBlock({ mediaType, bytes }: Picture): Buffer {
  return Buffer.concat([
    uint32(FRONT_COVER, 'BE'),
    uint32(mediaType.length, 'BE'),
    Buffer.from(mediaType),
    Buffer.alloc(20),
    uint32(bytes.length, 'BE'),
    bytes,
  ]);
}
