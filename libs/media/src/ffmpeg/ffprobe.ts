import { execFile } from 'node:child_process';
import { invalid } from '@ledgerline/domain';
import { z } from 'zod';
import { findFfprobe } from './locate';
import { causeIn, fileAddress, inputGuards } from './run-ffmpeg';

const LIMITS = { timeout: 30_000, maxBuffer: 16 * 1024 * 1024, killSignal: 'SIGKILL' } as const;

const number = z.coerce.number().optional().catch(undefined);
const text = z.string().optional();
const tags = z.record(z.string(), z.string()).default({});

const reportSchema = z.object({
  format: z.object({ format_name: z.string(), duration: number, bit_rate: number, size: number, tags }),
  streams: z.array(
    z.object({
      codec_type: text,
      codec_name: text,
      profile: text,
      level: number,
      sample_rate: number,
      channels: number,
      sample_fmt: text,
      bits_per_sample: number,
      bits_per_raw_sample: number,
      bit_rate: number,
      duration: number,
      width: number,
      height: number,
      r_frame_rate: text,
      /** The codec's own header, as a hex dump. */
      extradata: text,
      disposition: z.object({ attached_pic: number }).default({}),
      tags,
    }),
  ),
});

/** Under ffprobe's own names. */
export type FfprobeReport = z.infer<typeof reportSchema>;

/** `configured` is the value of LEDGERLINE_FFMPEG. */
export async function runFfprobe(configured: string | null, path: string): Promise<FfprobeReport> {
  const program = await findFfprobe(configured);
  const shown = ['-of', 'json', '-show_format', '-show_streams', '-show_data'];
  const args = ['-v', 'error', ...inputGuards('file'), ...shown, fileAddress(path)];
  const json = await new Promise<string>((resolve, reject) => {
    execFile(program, args, LIMITS, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const cause = causeIn(stderr.split('\n'));
      reject(invalid(`Cannot read ${JSON.stringify(path)}: ${cause}. Check the file.`));
    });
  });
  return reportSchema.parse(JSON.parse(json));
}
