import { describeOnBothDatabases, startGoogleStandIn, type GoogleStandIn } from '@ledgerline/testing';
import { simulateLife } from './life.fixture';

let google: GoogleStandIn;
beforeAll(async () => {
  google = await startGoogleStandIn({ retryBaseMs: 1 });
});
afterAll(() => google.close());

describeOnBothDatabases("a collection's life", (database) => {
  test.each(database.dialect === 'sqlite' ? [1, 2, 3, 4] : [5, 6])(
    'loses nothing with seed %i',
    async (seed) => {
      const { broken, counts } = await simulateLife(google, seed, { DATABASE_URL: await database.newUrl() });
      expect(broken).toEqual([]);
      expect(counts.untraceable).toBeLessThan(counts.songs / 2);
    },
  );
});
