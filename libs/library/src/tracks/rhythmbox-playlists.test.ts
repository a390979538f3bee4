import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  foldAsRhythmbox,
  formatSelection,
  parseSelection,
  selectionFromRhythmbox,
  selectionToRhythmbox,
} from '@ledgerline/domain';
import { parseXml } from '@ledgerline/media';
import { CORPUS_FOLDER, describeOnBothDatabases, describeWith } from '@ledgerline/testing';
import { listener, OWNER, TestLibrary } from '../library.fixture';
import { browseFacet, findTracks } from './find-tracks';
import { LISTENER, seedTracks, SOURCE } from './seeded-tracks.fixture';

const read = (name) => readFileSync(join(CORPUS_FOLDER, '..', 'oracles', 'rhythmbox', name));

function seededTrack({ children }) {
  const own = Object.fromEntries(
    children.filter(({ text }) => text !== 'Unknown').map(({ name, text }) => [name, text]),
  );
  const number = (name, scale = 1) => own[name] * scale || undefined;
  const time = (name) => own[name] && new Date(own[name] * 1000).toISOString();
  const date = number('date') && new Date((own.date - 719_163) * 86_400_000).toISOString().slice(0, 10);
  const { title, artist, album, genre, composer } = own;
  return {
    path: fileURLToPath(own.location).slice(SOURCE.root.length + 1),
    tags: {
      title,
      artist,
      album,
      genre,
      composer,
      date,
      year: date && parseInt(date),
      albumArtist: own['album-artist'],
      artistSort: own['mb-artistsortname'],
      trackNumber: number('track-number'),
      discNumber: number('disc-number'),
      durationMs: number('duration', 1000),
    },
    size: number('file-size'),
    missing: 'hidden' in own,
    addedAt: time('first-seen'),
    rating: number('rating'),
    plays: number('play-count'),
    playedAt: time('last-played'),
  };
}

describeWith('corpus', 'what Rhythmbox itself gave', () => {
  const expected = JSON.parse(read('expected.json').toString());

  test('text is folded alike', () => {
    expect(expected.fold.map(({ input }) => ({ input, folded: foldAsRhythmbox(input) }))).toEqual(
      expected.fold,
    );
  });

  describeOnBothDatabases('its library', (database) => {
    let library, store;
    let playlists;
    beforeAll(async () => {
      ({ library } = await TestLibrary.open({ DATABASE_URL: await database.newUrl() }));
      ({ store } = library);
      const entries = (await parseXml([read('rhythmdb.xml')])).children;
      await seedTracks(
        store,
        entries.filter(({ attributes }) => attributes.type === 'song').map(seededTrack),
      );
      playlists = (await parseXml([read('playlists.xml')])).children;
    });
    afterAll(() => library.close());

    test.each(expected.playlists.filter(({ type }) => type === 'automatic'))(
      '$name, also by way of text and XML',
      async ({ name, titles, orderDependsOnLocale }) => {
        const read = selectionFromRhythmbox(playlists.find(({ attributes }) => attributes.name === name));
        const comparable = (list) => (orderDependsOnLocale ? list.toSorted() : list);
        for (const selection of [
          read,
          parseSelection(formatSelection(read)),
          selectionFromRhythmbox(selectionToRhythmbox(read)),
        ]) {
          const { items } = await findTracks(library, listener(LISTENER), { selection }, 100);
          expect(comparable(items.map(({ title }) => title))).toEqual(comparable(titles));
        }
      },
    );

    test.each(['genre', 'artist', 'album'])('the %s facet', async (field) => {
      const { items } = await browseFacet(library, OWNER, field, {}, 100);
      const found = items.map(({ value, trackCount }) => ({ value: value ?? 'Unknown', count: trackCount }));
      const caseless = (rows) => rows.map(({ value }) => value.toLowerCase());
      expect(found).toEqual(expect.arrayContaining(expected.properties[field]));
      expect(caseless(found)).toEqual(caseless(expected.properties[field]));
    });
  });
});
