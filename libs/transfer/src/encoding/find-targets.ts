import { basename, resolve } from 'node:path';
import {
  aliasesOf,
  inMessage,
  LedgerlineError,
  notFound,
  readTarget,
  shippedTargets,
  targetFileOf,
} from '@ledgerline/domain';
import type { EncodingLayer, KeyFile, TargetReading } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { listTargetFiles, readKeyFile } from '@ledgerline/media';
import { attempt, sortOut, type ReadableItems } from './attempt';

type Configured = Pick<Library, 'config'>;

export interface FoundTarget extends TargetReading {
  file: KeyFile;
  /** Null for one that is not installed. */
  layer: EncodingLayer | null;
  path: string | null;
}

interface TargetPlace {
  layer: EncodingLayer;
  path: string;
}

export interface TargetFilter {
  category?: string;
  layer?: EncodingLayer;
}

/** Every target, in the order of lookup, without those that a stronger one of their name and category hides. */
export async function findAllTargets(
  library: Configured,
  filter: TargetFilter = {},
): Promise<ReadableItems<FoundTarget>> {
  const places = await placesOf(library, filter);
  const outcomes: (FoundTarget | LedgerlineError | null)[] = [];
  for (const place of places) outcomes.push(await attempt(() => readAt(library, place)));
  const { items, unreadable } = sortOut(outcomes);
  const all = [...items, ...shipped(filter)];
  const keys = all.map(({ target }) => `${target.category}/${target.name}`);
  return { items: all.filter((_, at) => keys.indexOf(keys[at] ?? '') === at), unreadable };
}

/** The first file of that name, or else the first target with that alias. A damaged file of that name is an error. */
export async function lookUpTarget(
  library: Configured,
  name: string,
  filter: TargetFilter = {},
): Promise<FoundTarget | null> {
  const wanted = name.toLowerCase();
  const place = (await placesOf(library, filter)).find(
    ({ path }) => basename(path).toLowerCase() === `${wanted}.gep`,
  );
  const named = place && (await readAt(library, place));
  if (named) return named;
  const { items } = await findAllTargets(library, filter);
  return (
    items.find(({ target }) => target.name === wanted || aliasesOf(target.name).includes(wanted)) ?? null
  );
}

export async function getTarget(
  library: Configured,
  name: string,
  filter: TargetFilter = {},
): Promise<FoundTarget> {
  const found = await lookUpTarget(library, name, filter);
  if (found) return found;
  const where = filter.category === undefined ? '' : ` in the category ${inMessage(filter.category)}`;
  throw notFound(`There is no target ${inMessage(name)}${where}.`, 'See "ledgerline target list".');
}

/** For the command alone: a request must not name a file. */
export async function openTargetFile(library: Configured, path: string): Promise<FoundTarget> {
  const found = await readAt(library, { layer: null, path: resolve(path) });
  if (found) return found;
  throw notFound(`There is no file ${inMessage(path)}. Check the path.`);
}

/** A target that is not installed. */
export function targetIn({ config }: Configured, file: KeyFile): FoundTarget {
  return { ...readTarget(file, config.encoding.languages), file, layer: null, path: null };
}

function readAt(
  library: Configured,
  place: Pick<FoundTarget, 'layer'> & { path: string },
): Promise<FoundTarget | null> {
  return readKeyFile(place.path, (file) => ({ ...targetIn(library, file), ...place }));
}

async function placesOf({ config }: Configured, filter: TargetFilter): Promise<TargetPlace[]> {
  const roots = config.encoding.targets.searched.filter(({ layer }) => layer === (filter.layer ?? layer));
  const places = roots.map(async ({ layer, folder }) =>
    (await listTargetFiles(folder))
      .filter(({ subfolder }) => subfolder === (filter.category ?? subfolder))
      .map(({ path }) => ({ layer, path })),
  );
  return (await Promise.all(places)).flat();
}

function shipped({ category, layer = 'shipped' }: TargetFilter): FoundTarget[] {
  return shippedTargets()
    .filter((target) => layer === 'shipped' && target.category === (category ?? target.category))
    .map((target) => ({ target, problems: [], file: targetFileOf(target), layer, path: null }));
}
