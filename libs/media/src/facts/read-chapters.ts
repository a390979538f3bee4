import { MAX_CHAPTERS, type ByteSource, type ChapterMark } from '@ledgerline/domain';
import { locateAudio } from '../containers/locate';
import { mp4 } from '../containers/mp4';
import { readMp4Chapters } from '../containers/mp4-chapters';
import { unlessDamaged, withAudioFile, type AudioFile } from '../reading/audio-file';
import { ascii } from '../reading/bytes';
import { ExtraTags } from '../reading/extra-tags';
import { FrameFields, ID3_HEADER_BYTES, openId3Tag, readFrameBody, syncSafe } from '../tags/id3v2-frames';

/** A start and an end, as times and as positions in the file. */
const CHAPTER_TIMES_BYTES = 16;
/** A picture may follow the title, and is not fetched. */
const CHAPTER_FRAME_BYTES = 8192;

/** A CHAP frame holds an id, its times, and frames of its own. */
function chapterIn(body: Buffer, version: number): ChapterMark {
  const timesAt = body.indexOf(0) + 1;
  const startMs = body.readUInt32BE(timesAt);
  for (let at = timesAt + CHAPTER_TIMES_BYTES; at + ID3_HEADER_BYTES < body.length;) {
    const stored = body.readUInt32BE(at + 4);
    const end = at + ID3_HEADER_BYTES + (version === 4 ? syncSafe(stored) : stored);
    if (ascii(body, at, 4) === 'TIT2')
      return { startMs, title: new FrameFields(body.subarray(at + ID3_HEADER_BYTES, end)).text() };
    at = end;
  }
  return { startMs };
}

async function addId3Chapters(file: AudioFile, position: number, marks: ChapterMark[]): Promise<void> {
  const tag = await openId3Tag(file, position);
  if (!tag) return;
  for (const entry of tag.entries.filter(({ id }) => id === 'CHAP').slice(0, MAX_CHAPTERS)) {
    const body = await readFrameBody(tag, entry, CHAPTER_FRAME_BYTES);
    if (body) marks.push(chapterIn(body, tag.header.version));
  }
}

/** Gathers comments such as `CHAPTER001=00:01:30.500` and `CHAPTER001NAME=Two`. */
class ChapterComments extends ExtraTags {
  private readonly starts = new Map<number, number>();
  private readonly titles = new Map<number, string>();

  get marks(): ChapterMark[] {
    return [...this.starts].map(([number, startMs]) => ({ startMs, title: this.titles.get(number) }));
  }

  override addText(name: string, text: string): void {
    const [, number, isTitle] = /^CHAPTER(\d{1,4})(NAME)?$/i.exec(name) ?? [];
    if (number === undefined) return;
    const [, hours = 0, minutes, seconds] =
      /^(?:(\d{1,3}):)?(\d{1,2}):(\d{1,2}(?:\.\d+)?)$/.exec(text.trim()) ?? [];
    if (isTitle) this.titles.set(Number(number), text);
    else if (seconds)
      this.starts.set(Number(number), ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000);
  }
}

/** The chapters of an MP4 file, of an ID3 tag or of Vorbis comments, as far as they are sound. */
export function readChapterMarks(source: ByteSource): Promise<ChapterMark[]> {
  const comments = new ChapterComments(false);
  const read = async (file: AudioFile): Promise<ChapterMark[]> => {
    const marks: ChapterMark[] = [];
    const { container, start } = await locateAudio(file, (at) =>
      unlessDamaged(addId3Chapters(file, at, marks)),
    );
    if (marks.length > 0 || !container) return marks;
    if (container === mp4) return readMp4Chapters(file, start);
    await unlessDamaged(container.read(file, start, []));
    return comments.marks;
  };
  return withAudioFile(source, read, comments);
}
