import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { changeSetting, editTrack } from '@ledgerline/library';
import { lastPosition, verifyReadModels } from '@ledgerline/store';
import {
  describeOnBothDatabases,
  magnatuneSongs,
  startWebHost,
  tempFolder,
  zipOf,
} from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { addCatalogue, listCatalogues, removeCatalogue } from './catalogues';

describeOnBothDatabases('a catalogue', (database) => {
  let host;
  let home;
  beforeEach(async () => {
    host = await startWebHost();
    home = await TestLibrary.open({ DATABASE_URL: await database.newUrl() });
  });
  afterEach(() => Promise.all([host.close(), home.library.close()]));

  const song = (number, changes = {}) => ({
    trackname: `Song ${number}`,
    url: `${host.url}/${number}.mp3`,
    ...changes,
  });
  const add = (content) => {
    const file = join(tempFolder(), 'songs');
    writeFileSync(file, content);
    return addCatalogue(home.library, OWNER, file);
  };
  const found = () => home.find({ query: 'type:catalogue-track', sort: 'title' });

  test('updates in place, keeps edits, hides what was withdrawn, and fetches no audio', async () => {
    const { store } = home.library;
    const first = magnatuneSongs([
      song(1),
      song(2),
      song(3),
      song(3),
      song(4, { url: 'javascript:alert(1)' }),
    ]);
    expect(await add(first)).toEqual({
      id: 'magnatune',
      added: 3,
      updated: 0,
      unchanged: 0,
      missing: 0,
      skipped: 2,
    });
    expect(await home.find()).toEqual([]);
    const ids = (await found()).map(({ id }) => id);
    await editTrack(home.library, OWNER, ids[0], { artist: 'Mine' });

    await changeSetting(home.library, OWNER, 'network.allowLocal', 'true');
    host.pages['/songs.zip'] = zipOf({
      'song_info.xml': magnatuneSongs([song(1, { year: 2006 }), song(2), song(5)]),
    });
    const counts = await addCatalogue(home.library, OWNER, `${host.url}/songs.zip`);
    expect(counts).toMatchObject({ added: 1, updated: 1, unchanged: 1, missing: 1 });
    expect(await found()).toMatchObject([
      { id: ids[0], artist: 'Mine', year: 2006, size: null, location: song(1).url },
      { id: ids[1] },
      { title: 'Song 5' },
    ]);
    expect(await listCatalogues(home.library, OWNER)).toEqual([{ id: 'magnatune', tracks: 3, missing: 1 }]);

    await add(first);
    expect((await found()).map(({ id }) => id)).toEqual(ids);
    expect(host.requests.map(({ path }) => path)).toEqual(['/songs.zip']);
    expect(await verifyReadModels(store)).toMatchObject({ ok: true });
  });

  test('is not changed by the same file or a bad one, and is removed whole', async () => {
    const { store } = home.library;
    const xml = magnatuneSongs(Array.from({ length: 520 }, (_, number) => song(number)));
    await add(xml);
    const position = await lastPosition(store);
    expect(await add(xml)).toMatchObject({ added: 0, updated: 0, unchanged: 520 });
    const renamed = xml.replaceAll('Song ', 'Tune ');
    await expect(add(renamed.slice(0, -12))).rejects.toThrow(/cut off/);
    await expect(add(renamed.replace('</AllSongs>', '</Other>'))).rejects.toThrow(/malformed/);
    await expect(add(magnatuneSongs([]))).rejects.toThrow(/lists no track/);
    await expect(addCatalogue(home.library, OWNER, `${host.url}/songs.zip`)).rejects.toThrow(/local network/);
    await expect(addCatalogue(home.library, OWNER, tempFolder())).rejects.toThrow(/Cannot read/);
    expect(await lastPosition(store)).toBe(position);

    expect(await removeCatalogue(home.library, OWNER, 'Magnatune')).toEqual({
      id: 'magnatune',
      removed: 520,
    });
    expect([await found(), await listCatalogues(home.library, OWNER)]).toEqual([[], []]);
  });
});
