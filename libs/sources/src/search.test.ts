import { parseSelection } from '@ledgerline/domain';
import { findNearNames, findTracks } from '@ledgerline/library';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { Shelf } from '../../library/src/albums/shelf.fixture';
import { OWNER } from '../../library/src/library.fixture';
import { SOURCE } from '../../library/src/tracks/seeded-tracks.fixture';
import { searchNames } from './search';

describeOnBothDatabases('searching as people type', (database) => {
  let shelf: Shelf;
  const titles = async (filter, pageSize = 100): Promise<string[]> => {
    const found = [];
    for (let cursor; cursor !== null;) {
      const page = await findTracks(shelf.library, OWNER, filter, pageSize, cursor);
      found.push(...page.items.map(({ title }) => title));
      cursor = page.nextCursor;
    }
    return found;
  };
  beforeAll(async () => {
    shelf = await Shelf.open(await database.newUrl(), {
      'Mix/10.mp3': { title: 'Don’t Stop', artist: 'R.E.M.', album: 'Up' },
      'Mix/2.mp3': { title: 'Rock & Roll', artist: 'AC/DC' },
      'Mix/1.mp3': { title: 'Yesterday', artist: 'The Beatles', album: 'Help!' },
      'Other/a.mp3': { title: 'Extreme', artist: 'Aardvark Supremes', album: 'Theorem' },
      'Other/b.mp3': { title: 'Remember', artist: 'Beta' },
      'Other/c.mp3': { title: 'Rem', artist: 'Zed', album: 'Rem' },
      'Other/d.mp3': { title: '夜', artist: '坂本', artistSort: 'Sakamoto' },
    });
  });
  afterAll(() => shelf.library.close());

  test.each([
    ['dont', ['Don’t Stop']],
    ['acdc', ['Rock & Roll']],
    ['rock and roll', ['Rock & Roll']],
    ['sakamoto', ['夜']],
    ['title:dont', []],
    ['artist:sakamoto', []],
  ])('%s', async (query, expected) => expect(await titles({ query })).toEqual(expected));

  test('a rule that an earlier release stored for a word is as strict as it was', async () => {
    expect(await titles({ selection: parseSelection('anyfield:dont') })).toEqual([]);
  });

  test('the best match comes first, across pages', async () => {
    expect(await titles({ query: 'rem', sort: 'relevance' }, 1)).toEqual([
      'Rem',
      'Don’t Stop',
      'Remember',
      'Extreme',
    ]);
    const { artists, albums } = await searchNames(shelf.library, OWNER, 'rem', 5);
    expect(artists.map(({ name }) => name)).toEqual(['R.E.M.', 'Aardvark Supremes']);
    expect(albums.map(({ title }) => title)).toEqual(['Rem', 'Up', 'Theorem']);
  });

  test.each([
    ['beatels', [{ kind: 'artist', name: 'The Beatles' }]],
    ['yestreday', [{ kind: 'title', name: 'Yesterday' }]],
    ['theorum', [{ kind: 'album', name: 'Theorem' }]],
    ['artist:beatels', []],
  ])('the near names of %s', async (query, names) =>
    expect(await findNearNames(shelf.library, OWNER, query)).toEqual(names),
  );

  test('a folder lists 2 before 10', async () => {
    expect(await titles({ folder: `${SOURCE.id}/Mix`, sort: 'path' }, 2)).toEqual([
      'Yesterday',
      'Rock & Roll',
      'Don’t Stop',
    ]);
  });

  test("a day is the asking person's", async () => {
    const { addedAt } = (await findTracks(shelf.library, OWNER, {}, 1)).items[0];
    // These two zones are 25 hours apart, so they never have the same date.
    const day = new Date(addedAt).toLocaleDateString('sv', { timeZone: 'Pacific/Pago_Pago' });
    expect(await titles({ query: `dont added>${day}`, timeZone: 'Pacific/Kiritimati' })).toEqual([
      'Don’t Stop',
    ]);
    expect(await titles({ query: `dont added>${day}`, timeZone: 'Pacific/Pago_Pago' })).toEqual([]);
    expect(
      await titles({ query: `dont added:${day}@Pacific/Pago_Pago added<=9999`, timeZone: 'Asia/Tokyo' }),
    ).toEqual(['Don’t Stop']);
  });
});
