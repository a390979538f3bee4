import { cleanText, joinList, type ByteSource, type FileFacts } from '@ledgerline/domain';
import { UnreadableAudioError } from './reading/unreadable-audio-error';

export async function readFileFacts(
  source: ByteSource,
  name: string,
  _options?: { ffmpeg?: string },
): Promise<FileFacts> {
  const bytes = await source.read(0, source.size);
  const { parseBuffer } = await import('music-metadata');
  const parsed = await parseBuffer(bytes, { path: name }, { duration: true }).catch(() => null);
  if (!parsed?.format.duration) throw new UnreadableAudioError('The file holds no audio in a known format');
  const { common, format } = parsed;
  const text = (value = ''): string | undefined => cleanText(value) ?? undefined;
  const facts: FileFacts = {
    tags: {
      title: text(common.title),
      artist: text(joinList(common.artists ?? [])),
      album: text(common.album),
      albumArtist: text(common.albumartist),
      genre: text(joinList(common.genre ?? [])),
      year: common.year,
      trackNumber: common.track.no ?? undefined,
      discNumber: common.disk.no ?? undefined,
      compilation: common.compilation,
      durationMs: Math.round(parsed.format.duration * 1000),
    },
    audio: { sampleRate: format.sampleRate, channels: format.numberOfChannels, hasCover: !!common.picture },
  };
  return JSON.parse(JSON.stringify(facts)) as FileFacts;
}
