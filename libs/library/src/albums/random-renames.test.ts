import { chunks } from '@ledgerline/domain';
import { verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { OWNER } from '../library.fixture';
import { undoBatch } from '../undo/undo';
import { getAlbum, getArtist, listAlbums, listArtists, starAlbumOrArtist } from './albums';
import { CHILD, folder, Shelf } from './shelf.fixture';

const STEPS = 40;
/** Few enough that freed names are soon taken again. */
const NAMES = ['Ash', 'Birch', 'Cedar', 'Elm', 'Fir', 'Oak', 'Pine', 'Yew'];

function randomBelow(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
}

describeOnBothDatabases('random renames', (database) => {
  describe.each(['album', 'artist'] as const)('of %ss', (kind) => {
    test.each([2, 3])('keep each id and star, with the seed %d', async (seed) => {
      const below = randomBelow(seed);
      const shelf = await Shelf.open(await database.newUrl());
      const { library } = shelf;
      const [get, list] = kind === 'album' ? [getAlbum, listAlbums] : [getArtist, listArtists];
      const of = (path) => (kind === 'album' ? shelf.albumOf(path) : shelf.artistOf(path));
      const tagsOf = (name) => ({ album: 'Songs', [kind]: name });
      const numberOf = (path) => Number(/(\d+)\./.exec(path)[1]);

      /** What a person sees: `ids` are all that it has had, the current one first. */
      let things = [];
      let count = 0;
      const addTracks = async (name) => {
        const files = folder(`f${count}`, [++count, ++count, ++count], tagsOf(name));
        await shelf.scan(files);
        return Object.keys(files);
      };

      for (let step = 0; step < STEPS; step++) {
        const name = NAMES[below(NAMES.length)];
        const [thing, target] = [things[below(things.length)], things.find((one) => one.name === name)];
        const act = thing ? below(6) : 0;
        if (act === 0 && target) target.paths.push(...(await addTracks(name)));
        else if (act < 2 && !target) {
          const paths = await addTracks(name);
          const [{ id }, starred] = [await of(paths[0]), below(2) === 0];
          if (starred) await starAlbumOrArtist(library, CHILD, { kind, id }, true);
          things.push({ name, paths, ids: [id], starred });
        } else if (act >= 2 && thing !== target) {
          const shuffled = thing.paths
            .map((path) => [below(100), path])
            .sort()
            .map(([, path]) => path);
          const batches = [];
          for (const paths of chunks(shuffled, [1, 2, Infinity][below(3)])) {
            const retagged = paths.map((path) => folder(path.split('/')[0], [numberOf(path)], tagsOf(name)));
            // A retag replaces an edit only where the tag changes, so an edit follows it.
            if (act === 2) await shelf.scan(Object.assign({}, ...retagged));
            batches.push(await shelf.edit(paths, { [kind]: name }));
          }
          if (act === 3) for (const batch of batches.reverse()) await undoBatch(library, OWNER, batch);
          else if (!target) thing.name = name;
          else {
            things = things.filter((one) => one !== thing);
            target.paths.push(...thing.paths);
            target.ids.push(...thing.ids);
            target.starred ||= thing.starred;
          }
        }

        expect((await list(library.store, CHILD.id)).total).toBe(things.length);
        for (const { name: called, paths, ids, starred } of things) {
          for (const id of ids) {
            const found = await get(library.store, CHILD.id, id);
            expect([
              step,
              found.id,
              found.title ?? found.name,
              found.trackCount,
              found.starredAt !== null,
            ]).toEqual([step, ids[0], called, paths.length, starred]);
          }
        }
      }
      expect(await verifyReadModels(library.store)).toMatchObject({ ok: true });
      await library.close();
    });
  });
});
