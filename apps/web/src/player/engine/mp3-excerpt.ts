import { afterId3, numberAt, textAt, WHOLE_FILE, type Excerpt } from './bytes';
import type { RemoteFile } from './remote-file';

/** Every MP3 decoder gives its output this many samples late. */
export const MP3_DECODER_DELAY = 529;

/** Up to here the frames are counted, which is exact. Beyond it, the place is estimated. */
const COUNTED_BYTES = 2 ** 21;
const RUN_UP_SECONDS = 1;
const FIRST_FRAME_BYTES = 256;
const XING_FIELD_BYTES = [4, 4, 100, 4];
const HAS_TABLE = 4;

/** The frames from shortly before `seconds`, and the padding that the encoder's tag owns up to. */
export async function mp3Excerpt(file: RemoteFile, seconds: number, duration: number): Promise<Excerpt> {
  const origin = await afterId3(file);
  const { table, paddingSamples } = readXing(await file.read(origin, FIRST_FRAME_BYTES));
  const from = Math.min(seconds, duration) - RUN_UP_SECONDS;
  const skipped = from > 0 ? Math.floor(shareOfBytes(from / duration, table) * (file.size - origin)) : 0;
  return skipped < COUNTED_BYTES
    ? { ...WHOLE_FILE, start: origin, paddingSamples }
    : { ...WHOLE_FILE, start: origin + skipped, seconds: from, paddingSamples };
}

function readXing(frame: Uint8Array): { table: Uint8Array | null; paddingSamples: number } {
  const mark = textAt(frame, 0, 48).search(/Xing|Info/);
  if (mark < 0) return { table: null, paddingSamples: 0 };
  const flags = numberAt(frame, mark + 4, 4);
  const afterFields = (count: number): number =>
    XING_FIELD_BYTES.slice(0, count).reduce(
      (at, bytes, bit) => at + (flags & (1 << bit) ? bytes : 0),
      mark + 8,
    );
  const hasTable = textAt(frame, mark, 4) === 'Xing' && flags & HAS_TABLE;
  const lame = afterFields(4);
  const padding = /^(LAME|Lav[cf])/.test(textAt(frame, lame, 4)) ? numberAt(frame, lame + 22, 2) & 0xfff : 0;
  return {
    table: hasTable ? frame.subarray(afterFields(2), afterFields(3)) : null,
    paddingSamples: Math.max(0, padding - MP3_DECODER_DELAY),
  };
}

/** The table gives, for each hundredth of the time, how many 256ths of the bytes come before it. */
function shareOfBytes(shareOfTime: number, table: Uint8Array | null): number {
  if (!table) return shareOfTime;
  const step = Math.floor(shareOfTime * 100);
  const [before = 0, after = 256] = table.subarray(step);
  return (before + (after - before) * (shareOfTime * 100 - step)) / 256;
}
