import type { SourceAudio, StreamPlan } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { runFfmpeg, streamArguments } from '@ledgerline/media';
import type { AudioFile } from '../audio/track-audio';
import { localPathOf, pathForFfmpeg } from '../transcoding/local-input';
import { withWorkFolder } from '../transcoding/work-folder';
import type { Encoder } from './live-transcodes';

/** ffmpeg reads these from start to end, so it can begin while they are fetched. MP4, for one, it cannot. */
const SEQUENTIAL_CONTAINERS = ['mpeg', 'adts', 'flac', 'ogg', 'wav'];

export async function encodeStream(
  library: Library,
  file: AudioFile,
  audio: SourceAudio,
  plan: StreamPlan,
  encoder: Encoder,
): Promise<void> {
  const { signal } = encoder;
  const encode = async (input: string | AsyncIterable<Uint8Array>): Promise<void> => {
    const options = streamArguments(audio, plan, typeof input === 'string');
    await encoder.takeSlot();
    await runFfmpeg({
      configured: library.config.ffmpeg,
      name: JSON.stringify(file.name),
      input,
      ...options,
      output: (chunk) => encoder.write(chunk),
      signal,
    });
  };
  if (typeof file.path === 'string') return encode(file.path);
  if (file.path === null && SEQUENTIAL_CONTAINERS.includes(audio.container ?? '')) {
    return encode(await file.read({ start: 0, end: file.size - 1 }, signal));
  }
  return withWorkFolder(library, async (folder) =>
    encode(await pathForFfmpeg(await localPathOf(file, folder, signal), folder)),
  );
}
