/** What one user has made of a track, as far as the weighted orders care. */
export interface Heard {
  rating: number | null;
  lastPlayedAt: string | null;
}

/** What is being played from: an album, a playlist or the matches of a query. */
export interface EntryList {
  /** One key for each row. A track that comes twice has two keys. */
  keys: readonly string[];
  /** By track id. A track that is absent was never rated or played. */
  heard: Readonly<Record<string, Heard>>;
}

export const NO_ENTRIES: EntryList = { keys: [], heard: {} };

export function entryKeys(trackIds: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return trackIds.map((id) => {
    const count = (counts.get(id) ?? 0) + 1;
    counts.set(id, count);
    return count === 1 ? id : `${id}#${count}`;
  });
}

export function trackIdOfEntry(key: string): string {
  const mark = key.indexOf('#');
  return mark < 0 ? key : key.slice(0, mark);
}
