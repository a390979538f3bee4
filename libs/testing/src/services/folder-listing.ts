import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Every file under a folder that is not hidden, sorted. */
export function visibleFiles(folder: string): string[] {
  return pathsUnder(folder).filter((path) => !/(^|\/)\./.test(path) && statSync(join(folder, path)).isFile());
}

/** Changes with any write to a folder or to what it holds. */
export function folderStamp(folder: string): string[] {
  return ['', ...pathsUnder(folder)].map((path) => {
    const { ino, size, ctimeNs } = statSync(join(folder, path), { bigint: true });
    return `${path} ${ino} ${size} ${ctimeNs}`;
  });
}

function pathsUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
}
