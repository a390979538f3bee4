import { TRACK_FIELDS } from '@ledgerline/domain';
import type { AudioProperties, ByteSource, FileContent, FileFacts } from '@ledgerline/domain';
import type { Reading } from '../containers/container';
import { locateAudio, type Location } from '../containers/locate';
import { mp4 } from '../containers/mp4';
import { unlessDamaged, UnreadableAudioError, withAudioFile, type AudioFile } from '../reading/audio-file';
import { bufferedSource } from '../reading/buffered-source';
import { ExtraTags } from '../reading/extra-tags';
import { hasFields, type TagBlock } from '../reading/tag-block';
import { mergeReplayGain, mergeTags, within, withoutAbsent } from '../tags/conventions';
import { readId3v2 } from '../tags/id3v2';
import { readTrailingTags } from '../tags/trailing-tags';
import { audioFingerprint } from './audio-fingerprint';
import { cueTracksIn } from './embedded-sheet';

function wholeNumber(value: number | undefined): number | undefined {
  const whole = Math.round(value ?? NaN);
  return whole > 0 && whole < 2 ** 31 ? whole : undefined;
}

function propertiesOf(
  { audio, seconds = NaN, audioBytes = NaN }: Reading,
  blocks: TagBlock[],
): AudioProperties {
  // A spread that is followed by other fields takes several times as long.
  return withoutAbsent(
    Object.assign({}, audio, {
      bitrate: wholeNumber(audio.bitrate) ?? wholeNumber((audioBytes * 8) / seconds),
      sampleRate: wholeNumber(audio.sampleRate),
      channels: wholeNumber(audio.channels),
      bitsPerSample: wholeNumber(audio.bitsPerSample),
      hasCover: audio.hasCover === true || blocks.some((block) => block.hasCover),
      replayGain: mergeReplayGain(blocks),
    }),
  );
}

/** Only a tagger writes a title or an artist, so such a file is kept even when its audio cannot be described. */
async function readTagsAlone(
  file: AudioFile,
  location: Location,
  leadingTags: TagBlock[],
  name: string,
): Promise<Reading> {
  const { tags } = await readTrailingTags(file, 0);
  const blocks = [...leadingTags, ...tags];
  if (hasFields(blocks, ['title']) || hasFields(blocks, ['artist'])) return { audio: {}, lesserTags: tags };
  const quoted = JSON.stringify(name);
  if (file.size === 0) throw new UnreadableAudioError(`${quoted} is empty`);
  if (location.container === mp4) throw new UnreadableAudioError(`${quoted} has no index of its audio`);
  if (location.container) throw new UnreadableAudioError(`${quoted} has a damaged header or no audio`);
  throw new UnreadableAudioError(`${quoted} is not audio in a known format`);
}

/** iTunes' media kind, by its number or its name. */
function isOfAudiobookKind(block: TagBlock): boolean {
  return block.candidates('mediaKind').some(([kind = '']) => /^(2|audiobook)$/i.test(kind));
}

async function readFacts(file: AudioFile, name: string): Promise<FileFacts> {
  const leadingTags: TagBlock[] = [];
  const location = await locateAudio(file, async (position) =>
    leadingTags.push(await readId3v2(file, position)),
  );
  const reading =
    (location.container &&
      (await unlessDamaged(location.container.read(file, location.start, leadingTags)))) ??
    (await readTagsAlone(file, location, leadingTags, name));

  const blocks = [...(reading.tags ?? []), ...leadingTags, ...(reading.lesserTags ?? [])];
  const tags = await mergeTags(blocks);
  const durationMs = within(Math.round((reading.seconds ?? NaN) * 1000), TRACK_FIELDS.durationMs);
  if (durationMs !== undefined) tags.durationMs = durationMs;
  if (blocks.some(isOfAudiobookKind)) tags.audiobook ??= true;
  const cueTracks = (await cueTracksIn(blocks)) ?? reading.cueTracks;
  return { tags, audio: propertiesOf(reading, blocks), ...(cueTracks && { cueTracks }) };
}

/**
 * Reads a file's tags and technical fields. The format is found from the bytes; `name` is for messages.
 * Throws UnreadableAudioError when the bytes are not audio, and any error of `source` as it is.
 */
export function readFileFacts(source: ByteSource, name: string): Promise<FileFacts> {
  return withAudioFile(source, (file) => readFacts(file, name));
}

/** The lyrics and MusicBrainz ids in a file's tags, and its pictures if asked. What is not audio has none. */
export async function readExtraTags(source: ByteSource, { pictures = false } = {}): Promise<ExtraTags> {
  const extras = new ExtraTags(pictures);
  await withAudioFile(source, (file) => unlessDamaged(readFacts(file, '')), extras);
  return extras;
}

/** All that the library keeps of a local file. */
export async function readContent(file: ByteSource, name: string): Promise<FileContent> {
  const bytes = bufferedSource(file, 'disk');
  const facts = await readFileFacts(bytes, name);
  return { size: file.size, fingerprint: await audioFingerprint(bytes), ...facts };
}
