// Paths under a source use `/` on every system; the empty path is the source itself.

/** Replaces a slash inside a name, which Drive allows. */
export const SLASH_IN_NAME = '\uFF0F';

export function childPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** A file's folder, the one above that, and so on up to the source itself. */
export function foldersAbove(path: string): string[] {
  return path === '' ? [] : [folderOf(path), ...foldersAbove(folderOf(path))];
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Whether a path is one of the given ones or lies under one, in time that grows only with its depth. */
export function isWithinAny(path: string, folders: ReadonlySet<string>): boolean {
  if (folders.size === 0) return false;
  for (let current = path; current !== ''; current = folderOf(current)) {
    if (folders.has(current)) return true;
  }
  return folders.has('');
}

/** Drops every path that another one already covers. */
export function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths);
  return [...all].filter((path) => path === '' || !isWithinAny(folderOf(path), all));
}
