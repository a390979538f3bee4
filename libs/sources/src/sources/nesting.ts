import { driveSourceId, groupBy, localSourcesOf } from '@ledgerline/domain';
import type { DriveSource, LocalSource, Source } from '@ledgerline/domain';
import { pathUnder, type Library, type SourcePath } from '@ledgerline/library';
import { driveItemsById, loadSources, type Database, type DriveItem } from '@ledgerline/store';

/** The innermost other local source that holds this one's folder, and the folder's path under it. */
export function sourceAround(
  source: Source,
  sources: readonly Source[],
): SourcePath<LocalSource> | undefined {
  if (source.kind !== 'local') return undefined;
  return localSourcesOf(sources)
    .flatMap((other) => {
      const path = pathUnder(other.root, source.root);
      return path ? { source: other, path } : [];
    })
    .sort((a, b) => a.path.length - b.path.length)[0];
}

/** A Drive source's folder, with a source that reaches it. */
type Reach = Pick<DriveItem, 'sourceId' | 'driveId'>;

const MOST_PARENTS = 30;

/** By source id, why a source that lies inside or around another has fewer tracks than its folder has files. */
export async function explainNesting(
  db: Database,
  sources: readonly Source[],
  asked: readonly Reach[] = [],
): Promise<Map<string, string>> {
  const notes: [id: string, note: string][] = [];
  const walked = [
    ...asked,
    ...(await driveItemsById(
      db,
      driveSourcesOf(sources).map(({ folderId }) => folderId),
    )),
  ];
  for (const inner of sources) {
    const outer = sourceAround(inner, sources)?.source;
    if (outer) {
      notes.push([inner.id, `It lies inside "${outer.name}", which leaves this folder to it.`]);
      notes.push([
        outer.id,
        `"${inner.name}" inside it is a source of its own, and the music there counts for that one.`,
      ]);
    }
    if (inner.kind !== 'drive') continue;
    const holds = ({ id }: Source): boolean =>
      id !== inner.id &&
      walked.some(({ sourceId, driveId }) => sourceId === id && driveId === inner.folderId);
    for (const { id, name } of sources.filter(holds)) {
      const rule = 'A file in both is one track, which counts for the source that found it first.';
      notes.push(
        [inner.id, `It lies inside "${name}". ${rule}`],
        [id, `The source "${inner.name}" lies inside it. ${rule}`],
      );
    }
  }
  return new Map(
    [...groupBy(notes, ([id]) => id)].map(([id, own]) => [id, own.map(([, note]) => note).join(' ')]),
  );
}

/** No scan has walked a new Drive source, so Drive is asked what lies above each. If it fails, the first scan tells. */
export async function explainNewcomer(library: Library, source: Source): Promise<string | undefined> {
  const sources = await loadSources(library.store);
  const folders = source.kind === 'drive' ? driveSourcesOf(sources) : [];
  const asked = folders.length > 1 ? await reachesAmong(library, folders).catch(() => []) : [];
  return (await explainNesting(library.store, sources, asked)).get(source.id);
}

async function reachesAmong({ google }: Library, folders: readonly DriveSource[]): Promise<Reach[]> {
  const { drive } = await google.connect();
  const reaches: Reach[] = [];
  for (const { folderId, resourceKey } of folders) {
    let parent = (await drive.getFile({ id: folderId, resourceKey }))?.parents[0];
    for (let depth = 0; parent !== undefined && depth < MOST_PARENTS; depth++) {
      reaches.push({ sourceId: driveSourceId(parent), driveId: folderId });
      parent = (await drive.getFile({ id: parent }))?.parents[0];
    }
  }
  return reaches;
}

function driveSourcesOf(sources: readonly Source[]): DriveSource[] {
  return sources.filter((source) => source.kind === 'drive');
}
