import type { IAudioMetadata } from 'music-metadata';
import { TagBlock } from '../reading/tag-block';
import { parseExcerpt } from '../tags/music-metadata';
import { spanBeforeTrailers } from '../tags/trailing-tags';
import type { Container } from './container';

const HEAD_BYTES = 256 * 1024;

/** A format that turns up under another's extension. music-metadata reads what it can from the first bytes. */
function readByLibrary(container: string, extension: string): Container {
  return {
    async read(file, start) {
      let seen: IAudioMetadata | undefined;
      const head = await file.read(start, HEAD_BYTES);
      const parsed =
        (await parseExcerpt(head, extension, { observer: (event) => (seen = event.metadata) })) ?? seen;
      if (!parsed?.format.sampleRate) return null;
      const { format, common } = parsed;
      const block = new TagBlock();
      const { title, artist, album, albumartist, year } = common;
      const fields = {
        title,
        artist,
        album,
        albumartist,
        year,
        genre: common.genre?.join('\0'),
        track: common.track.no,
      };
      for (const [name, value] of Object.entries(fields)) block.add(name, String(value ?? ''));
      const codec = /^[a-z0-9]{1,16}/.exec(format.codec?.toLowerCase() ?? '')?.[0];
      return {
        audio: { container, codec, sampleRate: format.sampleRate, channels: format.numberOfChannels },
        seconds: format.duration,
        audioBytes: file.size - start,
        tags: [block],
      };
    },
    payload: spanBeforeTrailers,
  };
}

export const matroska = readByLibrary('matroska', '.mka');
export const dsdiff = readByLibrary('dsdiff', '.dff');
