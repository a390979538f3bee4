import { opendir, readdir, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import {
  assertWritable,
  cleanText,
  codeOf,
  invalid,
  localSourcesOf,
  messageOf,
  newId,
  notFound,
} from '@ledgerline/domain';
import type { LocalSource } from '@ledgerline/domain';
import { locateLocal, pathUnder, resolveLinks } from '@ledgerline/library';
import { audioFingerprint, diskPathOf, moveToTrash, restoreFromTrash } from '@ledgerline/media';
import { loadSources, type Database } from '@ledgerline/store';
import type { SourceDriver } from '../driver/source-driver';
import { AwaitedFiles } from './awaited-files';
import { diskAudio, diskFiles } from './local-files';
import { followLocalSources } from './local-follower';
import { LocalIdentities } from './local-identities';
import { LocalReader } from './local-reader';

export const localDriver: SourceDriver<LocalSource> = {
  async check({ store }, address) {
    const root = await checkLocalFolder(address);
    const holder = await locateLocal(await loadSources(store), root);
    return holder?.source ?? { id: newId(), kind: 'local', name: cleanText(basename(root)) ?? root, root };
  },

  reader: (_library, source, others, signal) =>
    new LocalReader(
      source,
      localSourcesOf(others).map(({ root }) => root),
      signal,
    ),
  async identities(store, sources, surveys) {
    const hasNewFiles = surveys.some((survey) => survey.fresh.length > 0);
    const awaited = hasNewFiles ? await AwaitedFiles.load(store, sources) : new AwaitedFiles();
    return new LocalIdentities(store, localSourcesOf(sources), surveys, awaited);
  },
  fingerprint: audioFingerprint,
  filesPerTask: 250,

  watch: followLocalSources,
  retrySeconds: (settings) => settings['local.pollSeconds'],

  open: (_library, source, { place }) => diskAudio(source, place),
  files: (_library, source, track) => diskFiles(source, track),
  isAway: async ({ root }, { mount = '' }) => (await readdir(join(root, mount)).catch(() => [])).length === 0,

  withReadOnly: (source, readOnly) => ({ ...source, readOnly }),
  async writablePath(db, source, place) {
    const path = diskPathOf(source.root, place);
    // The write goes through a link, whose target may lie in another source.
    await assertMayChangeFile(db, source, relative(source.root, await realpath(path)));
    return path;
  },
  async trash({ store, config }, source, place) {
    await assertMayChangeFile(store, source, place.path);
    return moveToTrash(diskPathOf(source.root, place), config);
  },
  async restore({ store }, source, { place, trashed }) {
    if (!trashed?.file) return false;
    await assertMayChangeFile(store, source, place.path);
    await restoreFromTrash(trashed.file, diskPathOf(source.root, place));
    return true;
  },
};

export async function checkLocalFolder(path: string): Promise<string> {
  if (!isAbsolute(path)) {
    throw invalid(`${JSON.stringify(path)} is neither an absolute path nor a Drive folder's link.`);
  }
  try {
    await (await opendir(path)).close();
    return resolve(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') throw notFound(`The folder ${path} does not exist. Check its spelling.`);
    if (codeOf(error) === 'ENOTDIR')
      throw invalid(`${path} is not a folder. Give the folder that holds the music.`);
    throw invalid(`The folder ${path} cannot be read: ${messageOf(error)}. Check its permissions.`);
  }
}

/** Also refuses a file that lies in another, read-only source, as it can by nesting or through a linked folder. */
async function assertMayChangeFile(db: Database, source: LocalSource, path: string): Promise<void> {
  assertWritable(source);
  const folder = await resolveLinks(dirname(join(source.root, path)));
  for (const other of localSourcesOf(await loadSources(db))) {
    if (other.readOnly && pathUnder(await resolveLinks(other.root), folder) !== null) assertWritable(other);
  }
}
