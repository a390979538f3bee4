import { corpusFolder, describeWith, scoreCorpus } from '@ledgerline/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { apeTag, bytesOf, factsOf, fingerprintOf, id3v1 } from './reading/reading.fixture';

describeWith('corpus', 'files written by other programs', () => {
  const bytes = (name) => readFileSync(join(corpusFolder, name));

  it.each(['disk', 'network'] as const)('have the expected fields through a %s source', async (kind) => {
    const found = new Map();
    for (const name of readdirSync(corpusFolder)) {
      const { tags, audio } = await factsOf(bytes(name), kind);
      found.set(name, { ...tags, ...audio });
    }
    const { checked, wrong } = scoreCorpus(found);
    expect(checked).toBeGreaterThan(600);
    // The library trims all text.
    expect(wrong).toEqual(['mutagen--apev2-lyricsv2.mp3: title is "A song", not "A song   "']);
  });

  it.each([
    [
      'navidrome--test.m4a',
      { codec: 'aac', hasCover: true, replayGain: { trackGain: 0.37, albumPeak: 0.48 } },
    ],
    ['navidrome--test.wma', { codec: 'wma', hasCover: true, replayGain: { trackGain: 3.27 } }],
    ['navidrome--test.wv', { codec: 'wavpack', hasCover: true, replayGain: { trackGain: 3.43 } }],
    ['taglib--mpeg2.mp3', { mpegVersion: 2, mpegLayer: 3, vbr: true }],
    ['taglib--mac-399.ape', { codec: 'ape', lossless: true, bitsPerSample: 16 }],
    ['mediafile--full.dsf', { codec: 'dsd', container: 'dsf', bitsPerSample: 1 }],
  ])('%s has its technical fields', async (name, audio) => {
    expect((await factsOf(bytes(name))).audio).toMatchObject(audio);
  });

  it.each([
    ['mediafile--full.ape', 'mediafile--empty.ape'],
    ['mediafile--full.dsf', 'mutagen--5644800-2ch-s01-silence.dsf'],
    ['mediafile--full.flac', 'mediafile--image.flac'],
    ['mediafile--image.ogg', 'mediafile--date_with_slashes.ogg'],
    ['mutagen--has-tags.m4a', 'mutagen--no-tags.m4a'],
    ['taglib--ape-id3v2.mp3', 'mutagen--xing.mp3'],
  ])('%s has the fingerprint of %s, which is the same audio', async (one, other) => {
    expect(await fingerprintOf(bytes(one))).toBe(await fingerprintOf(bytes(other)));
  });

  it.each(['mutagen--click.mpc', 'taglib--click.wv'])(
    '%s keeps its fingerprint when tags are added',
    async (name) => {
      const tagged = bytesOf(bytes(name), apeTag({ Title: 'New' }), id3v1('New'));
      expect(await fingerprintOf(tagged)).toBe(await fingerprintOf(bytes(name)));
    },
  );

  it('have the fingerprints that libraries have already stored', async () => {
    const names = ['ogg', 'm4a', 'wma', 'wv', 'aiff'].map((extension) => `navidrome--test.${extension}`);
    expect(await Promise.all(names.map((name) => fingerprintOf(bytes(name))))).toMatchInlineSnapshot(`
     [
       "d234530c415c1aee9be48f51860c2755",
       "85166ad15b8b44a57bdf55a734fa3513",
       "f06649f26b08ca67cbc29e7679097eac",
       "6cf061de29dccb1cb3bb135ec41f100d",
       "ed949802026f69e5c19a7eeaa46b6c93",
     ]
    `);
  });
});
