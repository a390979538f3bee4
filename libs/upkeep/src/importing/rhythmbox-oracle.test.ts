import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { browseFacet } from '@ledgerline/library';
import { parseXml, writeFlac } from '@ledgerline/media';
import { verifyReadModels } from '@ledgerline/store';
import { CORPUS_FOLDER, describeOnBothDatabases, describeWith, tempFolder } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { exportRhythmboxPlaylists } from '../export/export-playlists';
import { eventsAddedBy, importInto, saved, tracksOf } from './importing.fixture';

const ORACLE = join(CORPUS_FOLDER, '..', 'oracles', 'rhythmbox');
const [DATABASE, PLAYLISTS] = [join(ORACLE, 'rhythmdb.xml'), join(ORACLE, 'playlists.xml')];
const COMMENTS = {
  title: 'TITLE',
  artist: 'ARTIST',
  album: 'ALBUM',
  genre: 'GENRE',
  composer: 'COMPOSER',
  'album-artist': 'ALBUMARTIST',
  'track-number': 'TRACKNUMBER',
  'disc-number': 'DISCNUMBER',
};

/** A file for each visible song, of its size, length and tags. All are FLAC inside, at one sample a second. */
async function generateMusic(): Promise<string> {
  const root = tempFolder();
  for (const [seed, entry] of (await parseXml([readFileSync(DATABASE)])).children.entries()) {
    const song = Object.fromEntries(entry.children.map(({ name, text }) => [name, text]));
    if (entry.attributes.type !== 'song' || song.hidden) continue;
    const path = decodeURIComponent(song.location).replace('file:///music', root);
    const comments = Object.entries(COMMENTS)
      .map(([property, name]): [string, string] => [name, song[property]])
      .filter(([, value]) => value && value !== 'Unknown' && !path.endsWith(`/${value}`));
    const released = new Date((Number(song.date) - 719_163) * 86_400_000);
    if (song.date !== '0') comments.push(['DATE', released.toISOString().slice(0, 10)]);
    const samples = new Int16Array(Number(song.duration)).fill(seed);
    const padded = (length: number) =>
      writeFlac({ samples, sampleRate: 1, comments: [...comments, ['PADDING', 'x'.repeat(length)]] });
    saved(path, padded(Number(song['file-size']) - padded(0).length));
  }
  return root;
}

describeWith('corpus', 'a library that Rhythmbox saved', () => {
  const expected = JSON.parse(readFileSync(join(ORACLE, 'expected.json'), 'utf8'));
  let home: TestLibrary;
  let root: string;
  beforeAll(async () => (root = await generateMusic()));
  afterEach(() => home.library.close());

  async function importBoth(...maps: string[]) {
    const summaries = [await importInto(home, DATABASE, ...maps), await importInto(home, PLAYLISTS, ...maps)];
    expect(summaries.flatMap((summary) => summary.unmatched)).toEqual([]);
  }

  async function expectPlaylists(folder: string, includeMissing = false) {
    const [given, wanted] = [{}, {}];
    for (const { name, titles, locations, orderDependsOnLocale } of expected.playlists) {
      const inOrder = (lines: string[]) => (orderDependsOnLocale ? lines.sort() : lines);
      const paths = locations.map((url) => decodeURIComponent(url).replace('file:///music', folder));
      wanted[name] = inOrder(paths.map((path, index) => `${titles[index]} at ${path}`));
      given[name] = inOrder(
        (await tracksOf(home, name, includeMissing)).map((one) => `${one.title} at ${one.location}`),
      );
    }
    expect(given).toEqual(wanted);
  }

  async function expectFacets(filter = {}) {
    for (const field of ['genre', 'artist', 'album'] as const) {
      const counts = (rows) =>
        Object.fromEntries(
          rows.map(({ value, count, trackCount }) => [value ?? 'Unknown', count ?? trackCount]),
        );
      expect(counts((await browseFacet(home.library, OWNER, field, filter, 100)).items)).toEqual(
        counts(expected.properties[field]),
      );
    }
  }

  async function expectSameAsRhythmbox(...maps: string[]) {
    await expectPlaylists(root);
    await expectFacets();
    expect(await home.find({ includeMissing: true })).toHaveLength(expected.songCount);
    expect(await home.find()).toHaveLength(expected.visibleCount);
    expect(await eventsAddedBy(home, () => importBoth(...maps).then(() => home.scan()))).toBe(0);
  }

  describeOnBothDatabases('gives the same playlists and facets', (database) => {
    beforeEach(async () => (home = await TestLibrary.open({ DATABASE_URL: await database.newUrl() })));

    test('when imported before the scan', async () => {
      await importBoth(`/music=${root}`);
      expect(await home.scan([root])).toEqual({ updated: expected.visibleCount });
      await expectSameAsRhythmbox(`/music=${root}`);
      expect(await verifyReadModels(home.library.store)).toMatchObject({ ok: true });
    });

    test('with no files at all, where missing tracks count', async () => {
      await importBoth();
      await expectPlaylists('/music', true);
      await expectFacets({ includeMissing: true, withoutHidden: true });
      expect(await home.titled(expected.hiddenTitles[0])).toMatchObject({ status: 'missing' });
      expect(await eventsAddedBy(home, () => importBoth())).toBe(0);
    });
  });

  describe('gives them too', () => {
    beforeEach(async () => (home = await TestLibrary.open()));

    test('when imported after the scan', async () => {
      await home.scan([root]);
      await importBoth(`file:///music/=${root}`);
      await expectSameAsRhythmbox(`/music=${root}`);
    });

    test.each(['before', 'after'])(
      'without a map, when imported %s the scan of a moved folder',
      async (when) => {
        if (when === 'after') await home.scan([root]);
        await importBoth();
        await home.scan([root]);
        await expectSameAsRhythmbox();
      },
    );

    test('from the playlists.xml that it writes', async () => {
      await importBoth();
      const { text } = await exportRhythmboxPlaylists(home.library, OWNER, true);
      expect(text.match(/type="automatic"/g)).toHaveLength(
        expected.playlists.filter(({ type }) => type === 'automatic').length,
      );
      await home.library.close();
      home = await TestLibrary.open();
      await importInto(home, DATABASE);
      await importInto(home, saved('playlists.xml', text));
      await expectPlaylists('/music', true);
    });
  });
});
