import { groupBy, unique } from '../collections';
import { webAddress } from '../remote-tracks/addresses';
import { parsePublishedCount, parsePublishedTime, parseRunningTime } from '../remote-tracks/published-values';
import type { RemoteTrackInput } from '../remote-tracks/remote-track';
import type { XmlElement } from '../text';
import { textWithin, type FeedElements } from './feed-elements';

const NOT_AUDIO = /^(?:image|text)\/|\/pdf$/i;

export interface FeedContext {
  /** Where the feed was found, for its relative addresses. */
  base: string;
  htmlToText: (html: string) => string;
  /** Turns HTML's names for characters, which feeds use though XML lacks them, into the characters. */
  unescape: (text: string) => string;
}

export interface PodcastFeed {
  feed: Omit<RemoteTrackInput, 'url'>;
  episodes: RemoteTrackInput[];
}

/** An RSS item or an Atom entry. Null if it has nothing to play at an http or https address. */
export function episodeOf(item: FeedElements, context: FeedContext): RemoteTrackInput | null {
  const files = [...item.all('enclosure'), ...item.links('enclosure'), ...item.all('media:content')]
    .map(({ attributes: { url, href, type = '', length, fileSize, medium } }) => ({
      url: webAddress(url ?? href, context.base),
      type: medium === 'image' ? 'image/' : type,
      size: parsePublishedCount(length ?? fileSize),
    }))
    .filter(({ url, type }) => url && !NOT_AUDIO.test(type));
  const file = files.find(({ type }) => /^audio\//i.test(type)) ?? files[0];
  if (!file?.url) return null;

  const publishedAt = parsePublishedTime(item.text('pubdate', 'published', 'dc:date', 'updated'));
  const notes = item.filled('content:encoded', 'content', 'description', 'summary', 'itunes:summary');
  return {
    url: file.url,
    size: file.size,
    tags: {
      title: titleOf(item, context),
      artist: authorOf(item, context),
      year: parsePublishedCount(publishedAt?.slice(0, 4)),
      trackNumber: parsePublishedCount(item.text('itunes:episode')),
      discNumber: parsePublishedCount(item.text('itunes:season')),
      durationMs: parseRunningTime(item.text('itunes:duration')),
    },
    details: {
      description: descriptionOf(notes, context),
      image: webAddress(item.attribute('itunes:image', 'href'), context.base),
      homePage: homePageOf(item, context),
      guid: item.text('guid', 'id'),
      publishedAt,
      mediaType: file.type,
    },
  };
}

/** Joins what the channel says with its episodes, which take their album, artist and genre from it. */
export function feedOf(
  channel: FeedElements,
  episodes: readonly RemoteTrackInput[],
  context: FeedContext,
): PodcastFeed {
  const title = titleOf(channel, context);
  const artist = authorOf(channel, context);
  const genre =
    channel.attribute('itunes:category', 'text') ??
    channel.text('category') ??
    channel.attribute('category', 'term');
  const image =
    channel.attribute('itunes:image', 'href') ??
    channel.inside('image').text('url') ??
    channel.text('logo', 'icon');
  const details = {
    description: descriptionOf(channel.filled('description', 'subtitle', 'itunes:summary'), context),
    image: webAddress(image, context.base),
    homePage: homePageOf(channel, context),
    language: channel.text('language', 'dc:language'),
    copyright: context.unescape(channel.text('copyright', 'rights') ?? ''),
  };
  return {
    feed: { tags: { title, artist, genre }, details },
    episodes: withoutSharedGuids(episodes).map((episode) => ({
      ...episode,
      tags: { ...episode.tags, album: title, artist: episode.tags?.artist ?? artist, genre },
    })),
  };
}

/** A guid that several episodes share identifies none of them, and is dropped. */
function withoutSharedGuids(episodes: readonly RemoteTrackInput[]): RemoteTrackInput[] {
  const isShared = new Map(
    [...groupBy(episodes, ({ details }) => details?.guid)].map(([guid, sharing]) => [
      guid,
      unique(sharing.map(({ url }) => url)).length > 1,
    ]),
  );
  return episodes.map((episode) =>
    isShared.get(episode.details?.guid)
      ? { ...episode, details: { ...episode.details, guid: undefined } }
      : episode,
  );
}

function titleOf(elements: FeedElements, context: FeedContext): string | undefined {
  const title = elements.filled('title', 'itunes:title');
  if (!title) return undefined;
  const read = title.attributes.type === 'html' ? context.htmlToText : context.unescape;
  return read(textWithin(title)).replace(/\s+/g, ' ');
}

function authorOf(elements: FeedElements, context: FeedContext): string | undefined {
  const name = elements.text('itunes:author', 'dc:creator') ?? elements.inside('author').text('name');
  return name && context.unescape(name);
}

function homePageOf(elements: FeedElements, { base }: FeedContext): string | undefined {
  return webAddress(elements.text('link') ?? elements.links('alternate')[0]?.attributes.href, base);
}

function descriptionOf(element: XmlElement | undefined, context: FeedContext): string | undefined {
  if (!element) return undefined;
  const text = textWithin(element);
  const isHtml = element.attributes.type !== 'text' && /<\/[a-z]|<(?:br|p|img)\b/i.test(text);
  return isHtml ? context.htmlToText(text) : context.unescape(text);
}
