import { savedEveryWay } from '@ledgerline/testing';
import { readOpml, writeOpml } from './opml';
import { readFeed } from './read-feed';

const BASE = 'https://show.example/feeds/all.xml';
const read = (xml) => readFeed([Buffer.from(xml)], BASE);

const RSS = `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:it="http://www.itunes.com/DTDs/Podcast-1.0.dtd" xmlns:atom="http://www.w3.org/2005/Atom">
<channel>
  <atom:link rel="self" href="all.xml"/>
  <item>
    <title>Caf&eacute; “talk” &amp; &lt;b&gt;</title>
    <guid isPermaLink="false"> one </guid>
    <pubDate>Tue, 05 Mar 2024 10:30:00 +0100</pubDate>
    <description>Short</description>
    <content:encoded><![CDATA[<p>First &amp; best</p>
<script>alert(1)</script><p>See <a href="https://notes.example/">notes</a></p>]]></content:encoded>
    <enclosure url="/cover.jpg" type="image/jpeg"/>
    <enclosure url="../audio/one 1.mp3" length="1234" type="audio/mpeg"/>
    <it:duration>1:02:03</it:duration><it:season>2</it:season><it:episode>7</it:episode>
    <link>javascript:alert(1)</link>
  </item>
  <item><title>Only words</title></item>
  <item><title>Not on the web</title><enclosure url="file:///music/one.mp3"/></item>
  <title>Crème
    Brûlée</title>
  <description>Sweet
things cost 5 €</description>
  <link>https://show.example/</link>
  <it:author>Zoë</it:author><it:image href="/art.png"/><it:category text="Food"/>
</channel>
</rss>`;

test('reads RSS with the iTunes extensions, under any prefix', async () => {
  const { feed, episodes } = await read(RSS);
  expect(feed).toMatchObject({
    tags: { title: 'Crème Brûlée', artist: 'Zoë', genre: 'Food' },
    details: {
      description: 'Sweet\nthings cost 5 €',
      image: 'https://show.example/art.png',
      homePage: 'https://show.example/',
    },
  });
  expect(episodes).toEqual([
    {
      url: 'https://show.example/audio/one%201.mp3',
      size: 1234,
      tags: {
        ...{ title: 'Café “talk” & <b>', album: 'Crème Brûlée', artist: 'Zoë', genre: 'Food' },
        ...{ year: 2024, discNumber: 2, trackNumber: 7, durationMs: 3_723_000 },
      },
      details: {
        description: 'First & best\n\nSee notes [https://notes.example/]',
        guid: 'one',
        publishedAt: '2024-03-05T09:30:00.000Z',
        mediaType: 'audio/mpeg',
      },
    },
  ]);
});

test('reads Atom', async () => {
  const { feed, episodes } = await read(`<feed xmlns="http://www.w3.org/2005/Atom">
    <title type="html">A &lt;i&gt;small&lt;/i&gt; show</title><author><name>The Hosts</name></author><logo>logo.png</logo>
    <entry><id>urn:1</id><title>One</title><updated>2024-05-01T00:00:00Z</updated><published>2024-04-01T00:00:00Z</published>
      <link href="/one"/><link rel="enclosure" href="/one.ogg" type="audio/ogg" length="9"/>
      <summary type="text">Use &lt;br&gt; less</summary></entry></feed>`);
  expect(feed).toMatchObject({
    tags: { title: 'A small show' },
    details: { image: 'https://show.example/feeds/logo.png' },
  });
  expect(episodes).toMatchObject([
    {
      url: 'https://show.example/one.ogg',
      tags: { title: 'One', artist: 'The Hosts' },
      details: {
        guid: 'urn:1',
        publishedAt: '2024-04-01T00:00:00.000Z',
        homePage: 'https://show.example/one',
        description: 'Use <br> less',
      },
    },
  ]);
});

test.each([
  ['<!DOCTYPE html><html><body></body></html>', /a web page/],
  ['<!doctype html>\n<html lang=en><meta charset=utf-8>', /a web page/],
  ['{"feed": []}', /not an RSS or Atom feed/],
  ['<!DOCTYPE rss [<!ENTITY a "aa">]><rss/>', /declares entities/],
  [RSS.slice(0, -20), /cut off/],
  ['', /not an RSS or Atom feed/],
])('refuses what is no whole feed (%#)', (xml, message) => expect(read(xml)).rejects.toThrow(message));

test('OPML keeps a bare & as text, wherever a chunk ends, and names the line of a real fault', async () => {
  const outline = `<outline text="R&B &amp; more&#33;" xmlUrl="${BASE}?a=1&b=2"/>`;
  const bytes = Buffer.from(`<opml>${' '.repeat(1024)}\n${outline}\n</opml>`);
  for (const chunks of [[bytes], [...bytes].map((byte) => Buffer.of(byte))])
    expect(await readOpml(chunks)).toMatchObject([
      { url: `${BASE}?a=1&b=2`, tags: { title: 'R&B & more!' } },
    ]);
  await expect(readOpml([Buffer.from(`<opml>\n${outline}\n<a b>\n\n</opml>`)])).rejects.toThrow(/^Line 3:/);
});

test('feeds and OPML read the same however they were saved', async () => {
  const opml = writeOpml([{ title: 'Crème “€” & <b>', url: `${BASE}?a=1&b=2`, homePage: null }]);
  const feed = await read(RSS);
  for (const [way, bytes] of savedEveryWay(RSS))
    expect([way, await readFeed([bytes], BASE)]).toEqual([way, feed]);
  for (const [way, bytes] of savedEveryWay(opml)) {
    expect([way, await readOpml([bytes])]).toMatchObject([
      way,
      [{ url: `${BASE}?a=1&b=2`, tags: { title: 'Crème “€” & <b>' } }],
    ]);
  }
});
