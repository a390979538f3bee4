import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { addressOf, fold, invalid, localSourcesOf, notFound, parseRemoteAddress } from '@ledgerline/domain';
import type { LocalSource, Source } from '@ledgerline/domain';
import { loadAllowedSources } from '@ledgerline/store';
import { forListeners } from './use-case';

/** A file or folder of a source. The empty path is the whole source. */
export interface SourcePath<One extends Source = Source> {
  source: One;
  path: string;
}

/** `path` as seen from `folder`, or null when it lies outside. */
export function pathUnder(folder: string, path: string): string | null {
  const under = relative(folder, path);
  const outside = under === '..' || under.startsWith(`..${sep}`) || isAbsolute(under);
  return outside ? null : under.split(sep).join('/');
}

/** Resolves the links in as much of a path as exists. */
export async function resolveLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch {
    return dirname(path) === path ? path : join(await resolveLinks(dirname(path)), basename(path));
  }
}

/** The innermost local source that holds an absolute path, whether or not it is spelt through links. */
export async function locateLocal(
  sources: readonly Source[],
  absolute: string,
): Promise<SourcePath<LocalSource> | null> {
  const real = await resolveLinks(absolute);
  const holders: SourcePath<LocalSource>[] = [];
  for (const source of localSourcesOf(sources)) {
    const path = pathUnder(await resolveLinks(source.root), real) ?? pathUnder(source.root, absolute);
    if (path !== null) holders.push({ source, path });
  }
  return holders.sort((a, b) => a.path.length - b.path.length)[0] ?? null;
}

/** The local sources whose roots lie inside an absolute folder. */
export async function sourcesInside(sources: readonly Source[], absolute: string): Promise<SourcePath[]> {
  const real = await resolveLinks(absolute);
  const inside: SourcePath[] = [];
  for (const source of localSourcesOf(sources)) {
    if (pathUnder(real, await resolveLinks(source.root))) inside.push({ source, path: '' });
  }
  return inside;
}

/** A remote source by its address, or any source by `NAME`, `ID` or `NAME/path/under/it`. */
export function locateByName(sources: readonly Source[], text: string): SourcePath[] {
  const remote = parseRemoteAddress(text);
  if (remote)
    return sources.flatMap((source) => (addressOf(source) === remote.address ? [{ source, path: '' }] : []));
  const parts = text.normalize('NFC').split('/').filter(Boolean);
  return sources.flatMap((source) => {
    const depth = parts[0] === source.id ? 1 : source.name.split('/').length;
    const named = parts[0] === source.id || fold(parts.slice(0, depth).join('/')) === fold(source.name);
    return named ? [{ source, path: parts.slice(depth).join('/') }] : [];
  });
}

/** Every part of the library that a folder, as a person names it, covers. */
export async function foldersNamed(sources: readonly Source[], text: string): Promise<SourcePath[]> {
  if (text.includes('\0')) throw invalid('A path cannot hold a NUL character.');
  const holder = isAbsolute(text) ? await locateLocal(sources, resolve(text)) : null;
  const folders = isAbsolute(text)
    ? [...(holder ? [holder] : []), ...(await sourcesInside(sources, resolve(text)))]
    : locateByName(sources, text);
  if (folders.length > 0) return folders;
  throw notFound(`${JSON.stringify(text)} is outside every source.`, '"ledgerline source list" shows them.');
}

/** The sources that the caller may reach, without their state. */
export const ownSources = forListeners(({ store }, caller) => loadAllowedSources(store, caller.id));
