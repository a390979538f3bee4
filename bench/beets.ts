import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProgram, tempFolder } from '@ledgerline/testing';
import { timeProgram, type ProgramRun } from './other-programs';

export interface BeetsLibrary {
  importSeconds: number;
  run: (...args: string[]) => Promise<ProgramRun>;
}

/** Imports `music`, which must hold that many tracks, as it stands: nothing is looked up, copied or retagged. */
export async function importIntoBeets(music: string, tracks: number): Promise<BeetsLibrary> {
  if (!findProgram('beet'))
    throw new Error('This benchmark compares with beets. Install it: apt-get install beets');
  const folder = tempFolder();
  await writeFile(
    join(folder, 'config.yaml'),
    JSON.stringify({ library: join(folder, 'db'), directory: music }),
  );
  const env = { PATH: process.env['PATH'], HOME: folder, BEETSDIR: folder, LANG: 'C.UTF-8' };
  const run: BeetsLibrary['run'] = (...args) => timeProgram('beet', args, { env });

  const { seconds } = await run('import', '--noautotag', '--nocopy', '--nowrite', '--quiet', music);
  if (!(await run('stats')).stdout.includes(`Tracks: ${tracks}\n`))
    throw new Error(`beets did not find all ${tracks} tracks.`);
  return { importSeconds: seconds, run };
}
