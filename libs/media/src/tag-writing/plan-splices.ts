import { codeOf, type ByteSource, type FileFacts, type TagChanges } from '@ledgerline/domain';
import { locateAudio } from '../containers/locate';
import { withAudioFile, type AudioFile } from '../reading/audio-file';
import { uint64LE } from '../reading/bytes';
import type { Picture } from './picture';
import { damaged, growthOf, inFileOrder, insertion, readWhole, TagWriteRefusal, type Splice } from './splice';
import { TagEdit } from './tag-edit';
import { spliceAiff, spliceWav } from './write-chunks';
import { spliceFlac } from './write-flac';
import { newId3v2, rewriteId3v2 } from './write-id3v2';
import { spliceMp4 } from './write-mp4';
import { spliceOgg } from './write-ogg';
import { rewriteTrailingTags } from './write-trailing-tags';

type Writer = (file: AudioFile, start: number, edit: TagEdit) => Promise<Splice[]>;

/** The file's size, and then where its tag is. */
const DSF_POINTERS = { start: 12, end: 28 };

const spliceDsf: Writer = async (file, start, edit) => {
  if (start > 0) throw damaged('header');
  const pointers = Buffer.from(await readWhole(file, DSF_POINTERS, 'header'));
  const tagAt = uint64LE(pointers, 8);
  const tag =
    tagAt > 0
      ? await rewriteId3v2(file, { start: tagAt, end: file.size }, edit)
      : insertion(file.size, newId3v2(edit));
  pointers.writeBigUInt64LE(BigInt(file.size + growthOf([tag])), 0);
  pointers.writeBigUInt64LE(BigInt(tag.bytes.length > 0 ? tag.start : 0), 8);
  return [{ ...DSF_POINTERS, bytes: pointers }, tag];
};

const spliceApeTagged: Writer = (file, start, edit) => rewriteTrailingTags(file, start, edit, true);

/** By `AudioProperties.container`. An ID3v2 tag before the audio is dealt with apart, as any format may have one. */
const WRITERS = new Map<string | undefined, Writer>([
  ['mpeg', rewriteTrailingTags],
  ['adts', rewriteTrailingTags],
  ['flac', spliceFlac],
  ['ogg', spliceOgg],
  ['mp4', spliceMp4],
  ['wav', spliceWav],
  ['aiff', spliceAiff],
  ['ape', spliceApeTagged],
  ['wavpack', spliceApeTagged],
  ['musepack', spliceApeTagged],
  ['dsf', spliceDsf],
]);

function unsupported(container: string | undefined): TagWriteRefusal {
  if (container === undefined) return damaged('audio');
  const format = container === 'asf' ? 'WMA' : container;
  return new TagWriteRefusal(`tags cannot be written to ${format} files. Edit it with another tagger`);
}

/** What to replace in a file, in order, for its tags to take `changes`, and `cover` as `TagEdit` does. */
export function planSplices(
  source: ByteSource,
  { tags, audio }: FileFacts,
  changes: TagChanges,
  cover?: Picture | null,
): Promise<Splice[]> {
  const edit = new TagEdit(changes, tags, cover);
  return withAudioFile(source, async (file) => {
    const writer = WRITERS.get(audio.container);
    if (!writer) throw unsupported(audio.container);
    const leading: number[] = [];
    const { start } = await locateAudio(file, (position) => Promise.resolve(leading.push(position)));
    const splices = await writer(file, start, edit);
    for (const position of leading)
      splices.push(await rewriteId3v2(file, { start: position, end: start }, edit));
    if (leading.length === 0 && writer === rewriteTrailingTags) splices.push(insertion(0, newId3v2(edit)));
    return inFileOrder(splices, file.size);
  }).catch((error: unknown) => {
    // A size or a count in the file pointed outside its own structure.
    throw codeOf(error) === 'ERR_OUT_OF_RANGE' || codeOf(error) === 'ERR_BUFFER_OUT_OF_BOUNDS'
      ? damaged('header')
      : error;
  });
}
