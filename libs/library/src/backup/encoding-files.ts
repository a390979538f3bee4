import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, MAX_KEY_FILE_SIZE, unavailable } from '@ledgerline/domain';
import { describeFileError, listTargetFiles } from '@ledgerline/media';
import { z } from 'zod';
import type { EncodingConfig } from '../config/encoding-folders';

const FILE_PATH = /^(?:[^./\\\0][^/\\\0]*\/)?[^./\\\0][^/\\\0]*\.(?:gep|prs)$/i;

/** The targets and presets that were saved, which devices may name. `path` is under the folder of its kind. */
export const encodingFilesSchema = z.array(
  z.object({ kind: z.enum(['targets', 'presets']), path: z.string().regex(FILE_PATH), base64: z.base64() }),
);
type EncodingFiles = z.infer<typeof encodingFilesSchema>;

export async function readEncodingFiles(config: EncodingConfig): Promise<EncodingFiles> {
  const targets = await listTargetFiles(config.targets.user);
  const paths = {
    targets: targets.map(({ path }) => path.slice(config.targets.user.length + 1).replaceAll('\\', '/')),
    presets: await readdir(config.presets.user).catch((): string[] => []),
  };
  const files: EncodingFiles = [];
  for (const kind of ['targets', 'presets'] as const) {
    for (const path of paths[kind].filter((one) => FILE_PATH.test(one))) {
      const file = join(config[kind].user, path);
      const stats = await stat(file).catch(() => null);
      if (!stats?.isFile() || stats.size > MAX_KEY_FILE_SIZE) continue;
      const base64 = await readFile(file, 'base64').catch(refuse('read', file));
      files.push({ kind, path, base64 });
    }
  }
  return files;
}

/** A file that is there already stays as it is. */
export async function restoreEncodingFiles(config: EncodingConfig, files: EncodingFiles): Promise<void> {
  for (const { kind, path, base64 } of files) {
    const file = join(config[kind].user, path);
    await mkdir(dirname(file), { recursive: true }).catch(refuse('write', file));
    await writeFile(file, base64, { encoding: 'base64', flag: 'wx', flush: true }).catch((error: unknown) => {
      if (codeOf(error) !== 'EEXIST') refuse('write', file)(error);
    });
  }
}

function refuse(verb: string, file: string): (error: unknown) => never {
  return (error) => {
    throw unavailable(
      `Cannot ${verb} ${file}: ${describeFileError(error)}. Check its folder, and try again.`,
    );
  };
}
