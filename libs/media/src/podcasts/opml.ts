import { invalid, tooLarge, type RemoteTrackInput, type XmlElement } from '@ledgerline/domain';
import { readXml, type ByteStream } from '../text/read-xml';
import { writeXml, xmlElement } from '../text/write-xml';

export const MAX_OPML_FEEDS = 5000;

export interface OpmlOutline {
  title: string;
  url: string;
  homePage: string | null;
}

/** The outlines that name a feed, in whatever folders they lie. */
export async function readOpml(bytes: ByteStream, encoding?: string): Promise<RemoteTrackInput[]> {
  const feeds: RemoteTrackInput[] = [];
  const onOpen = (path: readonly string[], attributes: XmlElement['attributes']): void => {
    if (path[0]?.toLowerCase() !== 'opml') {
      throw invalid('The file is not OPML. Export the subscriptions again.');
    }
    const feed = path.at(-1)?.toLowerCase() === 'outline' ? feedIn(attributes) : null;
    if (feed && feeds.push(feed) > MAX_OPML_FEEDS) {
      throw tooLarge(`The file lists more than the limit of ${MAX_OPML_FEEDS} feeds. Split it.`);
    }
  };
  // Nothing is chosen, so the first step reads to the end.
  await readXml(bytes, { encoding, choose: () => false, onOpen, bareAmpersands: true }).next();
  return feeds;
}

function feedIn(attributes: XmlElement['attributes']): RemoteTrackInput | null {
  const given = new Map(
    Object.entries(attributes).map(([name, value]) => [name.toLowerCase(), value.trim()]),
  );
  const url = given.get('xmlurl') || given.get('url');
  if (!url && given.get('type')?.toLowerCase() !== 'rss') return null;
  return {
    url: url ?? '',
    tags: { title: given.get('title') || given.get('text') },
    details: { homePage: given.get('htmlurl'), description: given.get('description') },
  };
}

export function writeOpml(outlines: readonly OpmlOutline[]): string {
  const body = outlines.map(({ title, url, homePage }) =>
    xmlElement('outline', { type: 'rss', text: title, title, xmlUrl: url, htmlUrl: homePage }),
  );
  const head = xmlElement('head', {}, [xmlElement('title', {}, 'Ledgerline podcasts')]);
  return writeXml(xmlElement('opml', { version: '2.0' }, [head, xmlElement('body', {}, body)]));
}
