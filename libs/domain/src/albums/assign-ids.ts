import { groupBy, unique } from '../collections';
import type { Filing, TrackState } from '../tracks/track';

/** How firmly a track holds the id that it had before a change. */
export const HOLD = { returned: 0, renamed: 1, retagged: 2, unchanged: 3 } as const;

/** A track as part of an album, or one of its credits as part of an artist, after a change. */
export interface Member {
  track: TrackState;
  /** The id that is derived from its name. */
  name: string;
  /** Its `albumGroupOf`. */
  folder: string | null;
  held?: Filing & { hold: number };
  /** The id that a merge or a split asks for in this change. */
  wanted?: string;
}

/** The members that make up one album or artist. They share a name, and the oldest is first. */
export type Group = readonly [Member, ...Member[]];

/** What the ids are decided for. An upgrade parts the albums that a log of an older format holds as one. */
export type RefilingCause = 'change' | 'undo' | 'upgrade';

export interface Surroundings {
  /** The ids of the albums or artists that show under other names. */
  inUse: ReadonlySet<string>;
  /** The ids that lead to another. */
  forwarded: ReadonlySet<string>;
  /** The ids that missing tracks hold. */
  reserved: ReadonlySet<string>;
  /** The ids of missing tracks that the group may stand in for. */
  vacantFor: (group: Group) => string[];
  cause: RefilingCause;
  newId: () => string;
}

export interface Assignment {
  group: Group;
  id: string;
  from: string | undefined;
  /** The ids that end here. */
  joined: string[];
}

/** Each id goes to one of the groups that hold it. A group that gets none takes one up again, or begins anew. */
export function assignIds(groups: readonly Group[], around: Surroundings): Assignment[] {
  const inherited = inheritances(groups, around);
  const taken = new Set([...around.inUse, ...[...inherited.values()].flat()]);
  const isFree = (id: string): boolean => !taken.has(id);
  const parents = parentsOf(groups.flat());

  return groups.map((group) => {
    const own = inherited.get(group) ?? [];
    const wanted = group.find((member) => member.wanted)?.wanted;
    const remembered = rememberedIds(group);
    const known =
      (wanted === undefined ? undefined : own.find((id) => id === wanted)) ??
      survivorOf(own, group, parents) ??
      [...remembered, ...around.vacantFor(group)].find((id) => isFree(id) && id === (wanted ?? id));
    const { name } = group[0];
    const isNameFree = isFree(name) && !around.forwarded.has(name) && !around.reserved.has(name);
    const id = known ?? (wanted && isFree(wanted) ? wanted : isNameFree ? name : around.newId());
    taken.add(id);
    // An old name may be the first step of a renaming, unless an undo gives it back.
    const isParted = !own.includes(id) && !(around.cause === 'undo' && known && !parents.has(id));
    const from = isParted ? group.find(({ held }) => held && held.id !== id)?.held?.id : parents.get(id);
    return { group, id, from, joined: own.filter((other) => other !== id) };
  });
}

/** The id that each was parted from. Its holders know best. */
function parentsOf(members: readonly Member[]): Map<string, string> {
  const [past, present] = [new Map<string, string>(), new Map<string, string>()];
  for (const { track, held } of members) {
    for (const { name, id, from } of track.filings ?? [])
      if (from) (name === held?.name && id === held.id ? present : past).set(id, from);
  }
  return new Map([...past, ...present]);
}

function inheritances(
  groups: readonly Group[],
  { inUse, forwarded, cause }: Surroundings,
): Map<Group, string[]> {
  const claims = groups.flatMap((group) =>
    unique(group.flatMap(({ held }) => held?.id ?? [])).map((id) => ({ id, group })),
  );
  const inherited = new Map<Group, string[]>();
  for (const [id, rivals] of groupBy(claims, (claim) => claim.id)) {
    if (inUse.has(id) || forwarded.has(id)) continue;
    // Tracks that come back to their name rank with those that stood in for them, and are older.
    const isOneName = rivals.every(({ group }) => group[0].name === rivals[0]?.group[0].name);
    const asShown = (member: Member): Member =>
      isOneName && member.held?.hold === HOLD.returned && member.held.name === member.name
        ? { ...member, held: { ...member.held, hold: HOLD.unchanged } }
        : member;
    // Before an upgrade the parts showed as one album, so its stars were meant for the bulk of it.
    const heir = best(rivals, ({ group }) => [
      cause === 'upgrade' ? group.length : 0,
      ...strengthOf(group.map(asShown), id, forwarded),
    ])?.group;
    if (heir) inherited.set(heir, [...(inherited.get(heir) ?? []), id]);
  }
  return inherited;
}

/** An id stays with its name, and there with its oldest tracks. If all are renamed, it follows most of them. */
function strengthOf(
  group: readonly Member[],
  id: string,
  forwarded: ReadonlySet<string> = new Set(),
): number[] {
  const holders = group.filter(({ held }) => held?.id === id);
  const hold = holders.reduce((firmest, { held }) => Math.max(firmest, held?.hold ?? 0), 0);
  const age = -Date.parse(holders[0]?.track.addedAt ?? '');
  return [
    Number(group.some(({ wanted }) => wanted === id)),
    hold,
    Number(!rememberedIds(group).some((other) => forwarded.has(other))),
    ...(hold > HOLD.renamed ? [age, holders.length] : [holders.length, age]),
  ];
}

/**
 * Of ids that meet, the one that already had the name goes on. But a renaming track by track first parts
 * a new id from the old one, so an id gives way to the one that it came from.
 */
function survivorOf(
  ids: readonly string[],
  group: Group,
  parents: ReadonlyMap<string, string>,
): string | undefined {
  return best(ids, (id) => {
    const ancestors = new Set<string>();
    for (let up = parents.get(id); up && !ancestors.has(up); up = parents.get(up)) ancestors.add(up);
    return [Number(!ids.some((other) => ancestors.has(other))), ...strengthOf(group, id)];
  });
}

/** The ids that the group's tracks have had under its name, the latest first. A name leads back only to its last. */
function rememberedIds(group: readonly Member[]): string[] {
  return group.flatMap(({ track, name, held }) => {
    const ids = (track.filings ?? []).flatMap((filing) => (filing.name === name ? filing.id : [])).reverse();
    return held && held.name !== name ? ids.slice(0, 1) : ids;
  });
}

/** The first item with the highest scores, which are compared in their order. */
function best<Item>(items: readonly Item[], scoresOf: (item: Item) => number[]): Item | undefined {
  if (items.length < 2) return items[0];
  return items
    .map((item) => ({ item, scores: scoresOf(item) }))
    .sort((a, b) => b.scores.map((score, at) => score - (a.scores[at] ?? 0)).find(Boolean) ?? 0)[0]?.item;
}
