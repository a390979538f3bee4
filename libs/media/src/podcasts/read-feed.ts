import {
  episodeOf,
  FeedElements,
  feedOf,
  invalid,
  LedgerlineError,
  nameReader,
  tooLarge,
} from '@ledgerline/domain';
import type { FeedContext, PodcastFeed, RemoteTrackInput, XmlElement } from '@ledgerline/domain';
import { peekText } from '../text/decode-text';
import { readXml, type ByteStream } from '../text/read-xml';

export const MAX_FEED_EPISODES = 20_000;
const MAX_CHANNEL_ELEMENTS = 1000;
/** Enough markup for a description of the longest length that is stored. */
const MAX_HTML_CHARS = 50_000;

/** Reads RSS 2.0 or Atom. `base` is where the feed was found. */
export async function readFeed(bytes: ByteStream, base: string): Promise<PodcastFeed> {
  const context = { base, ...(await htmlReaders()) };
  let nameOf = nameReader({});
  const elements = readXml(startingAsXml(bytes), {
    lenient: true,
    choose: ([root = '', parent = '', name]) =>
      nameOf(root) === 'feed' ? parent !== '' : nameOf(parent) === 'channel' && name !== undefined,
    onOpen: ([root = '', child], attributes) => {
      if (child !== undefined) return;
      nameOf = nameReader(attributes);
      if (['rss', 'feed'].includes(nameOf(root))) return;
      throw notAFeed(nameOf(root) === 'html');
    },
  });

  const channel: XmlElement[] = [];
  const episodes: RemoteTrackInput[] = [];
  for await (const element of elements) {
    if (['item', 'entry'].includes(nameOf(element.name))) {
      const episode = episodeOf(new FeedElements(element.children, nameOf), context);
      if (episode && episodes.push(episode) > MAX_FEED_EPISODES) {
        throw tooLarge(
          `The feed lists more than the limit of ${MAX_FEED_EPISODES} episodes. Ask its publisher for a shorter one.`,
        );
      }
    } else if (channel.length < MAX_CHANNEL_ELEMENTS) channel.push(element);
  }
  return feedOf(new FeedElements(channel, nameOf), episodes, context);
}

/** For a web page or an empty answer, the parser's own complaint would not name the cause. */
async function* startingAsXml(bytes: ByteStream): AsyncGenerator<Uint8Array> {
  let isEmpty = true;
  for await (const chunk of bytes) {
    if (isEmpty && chunk.length > 0) {
      const start = peekText(chunk.subarray(0, 200)).trimStart();
      const isPage = /^<(?:!doctype\s+)?html/i.test(start);
      if (isPage || /^[{[\w]/.test(start)) throw notAFeed(isPage);
      isEmpty = false;
    }
    yield chunk;
  }
  if (isEmpty) throw notAFeed(false);
}

function notAFeed(isPage: boolean): LedgerlineError {
  return invalid(
    `What the address gives is ${isPage ? 'a web page, ' : ''}not an RSS or Atom feed. Look for the podcast's RSS link.`,
  );
}

async function htmlReaders(): Promise<Omit<FeedContext, 'base'>> {
  const [{ compile }, { decodeHTMLStrict }] = await Promise.all([import('html-to-text'), import('entities')]);
  const convert = compile({
    wordwrap: false,
    limits: { maxDepth: 50 },
    selectors: [
      { selector: 'a', options: { hideLinkHrefIfSameAsText: true } },
      ...['img', 'script', 'style'].map((selector) => ({ selector, format: 'skip' })),
      ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } })),
    ],
  });
  return { htmlToText: (html) => convert(html.slice(0, MAX_HTML_CHARS)), unescape: decodeHTMLStrict };
}
