import { derivedId } from '../ids';
import type { RemoteTrack, RemoteTrackInput } from '../remote-tracks/remote-track';
import type { TrackState } from '../tracks/track';

interface Marks {
  url: string;
  guid?: string;
  title?: string;
  publishedAt?: string;
}

/**
 * Gives each of a feed's episodes its track id. Publishers change addresses, add or rewrite guids, and use one
 * address again, so an episode is known by its guid, else by its address, else by its title and time.
 */
export function identifyEpisodes(
  feedId: string,
  stored: readonly TrackState[],
  episodes: readonly RemoteTrackInput[],
): RemoteTrack[] {
  const guidsGiven = new Set(episodes.flatMap(({ details }) => details?.guid ?? []));
  const urlsGiven = new Set(episodes.map(({ url }) => url));
  const byGuid = new Map<string | undefined, string>();
  const byUrl = new Map<string, Marks & { id: string }>();
  /** Only those that the feed lists by neither guid nor address. */
  const unlisted = new Map<string | undefined, string>();
  const remember = (id: string, marks: Marks): void => {
    if (marks.guid) byGuid.set(marks.guid, id);
    byUrl.set(marks.url, { ...marks, id });
  };
  for (const { id, place, content } of stored) {
    const marks = marksOf({ ...content, url: place.path });
    remember(id, marks);
    const billing = billingOf(marks);
    if (billing && !urlsGiven.has(marks.url) && !guidsGiven.has(marks.guid ?? '')) unlisted.set(billing, id);
  }

  const sameAt = ({ url, guid, publishedAt }: Marks): string | undefined => {
    const there = byUrl.get(url);
    if (!guid || !there?.guid) return there?.id;
    return guidsGiven.has(there.guid) || there.publishedAt !== publishedAt ? undefined : there.id;
  };
  return episodes.map((episode) => {
    const { url, tags, details, size } = episode;
    const marks = marksOf(episode);
    const id =
      byGuid.get(marks.guid) ??
      sameAt(marks) ??
      unlisted.get(billingOf(marks)) ??
      derivedId('podcast-episode', feedId, marks.guid || url);
    unlisted.delete(billingOf(marks));
    remember(id, marks);
    return { id, type: 'podcast-episode', place: { sourceId: feedId, path: url }, tags, details, size };
  });
}

function marksOf({ url, tags, details }: RemoteTrackInput): Marks {
  return { url, guid: details?.guid, title: tags?.title, publishedAt: details?.publishedAt };
}

function billingOf({ title, publishedAt }: Marks): string | undefined {
  return title && publishedAt && `${publishedAt} ${title}`;
}
