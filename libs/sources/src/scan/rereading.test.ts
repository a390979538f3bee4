import { join } from 'node:path';
import { lastPosition, verifyReadModels } from '@ledgerline/store';
import { decideSighting, newBatch, READER_VERSION } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import {
  describeOnBothDatabases,
  makeAudio,
  startGoogleStandIn,
  tempFolder,
  writeAudio,
} from '@ledgerline/testing';
import { TestLibrary } from '../../../library/src/library.fixture';

const TAGS = { title: 'One', album: 'Rust', label: 'Tern', work: 'Suite', genre: 'Folk' };
const ON_DRIVE = makeAudio({ tags: { ...TAGS, title: 'Two' }, seconds: 60 });

describeOnBothDatabases('files that an older reader read', (database) => {
  let google, home, root;
  const newsCount = () => home.library.store.prisma.activity.count();

  /** Leaves the tracks as a reader would have that knew neither labels nor works. */
  async function age() {
    const ids = (await home.find({})).map(({ id }) => id);
    await home.library.store.write(async (tx) => {
      await changeTracks(tx, newBatch('scanner'), ids, (track) => {
        const tags = { ...track.content.tags, label: undefined, work: undefined };
        return decideSighting(track, track.place, { ...track.content, tags });
      });
      await tx.prisma.fileStamp.updateMany({ data: { reader: READER_VERSION - 1 } });
    });
  }

  beforeAll(async () => {
    google = await startGoogleStandIn({ retryBaseMs: 1 });
    [home, root] = [
      await TestLibrary.open({ ...google.env, DATABASE_URL: await database.newUrl() }),
      tempFolder(),
    ];
    await writeAudio(join(root, '1.flac'), { tags: TAGS });
    const folder = google.drive.addFolder('Music');
    google.drive.addFile('2.mp3', folder, ON_DRIVE);
    await home.scan([root, `drive:${folder}`]);
  });
  afterAll(() => Promise.all([home.library.close(), google.close()]));

  test('gain their fields at the next scan, once, with no edit lost and no news', async () => {
    await age();
    await home.edit('One', { label: 'Mine' });
    const news = await newsCount();
    google.requests.clear();

    expect(await home.scan()).toEqual({ unchanged: 2 });
    expect(await home.find({ sort: 'title' })).toMatchObject([
      { label: 'Mine', work: 'Suite' },
      { label: 'Tern', work: 'Suite' },
    ]);
    expect(await newsCount()).toBe(news);
    expect(google.requests.downloadedBytes).toBeLessThan(ON_DRIVE.length / 2);

    const position = await lastPosition(home.library.store);
    google.requests.clear();
    await home.scan();
    expect(await lastPosition(home.library.store)).toBe(position);
    expect(google.requests.downloadedBytes).toBe(0);
    expect(await verifyReadModels(home.library.store)).toMatchObject({ ok: true });
  });

  test('keep the edit of a new field even if they were retagged meanwhile', async () => {
    await age();
    await home.edit('One', { label: 'Mine', genre: 'Mine' });
    await writeAudio(join(root, '1.flac'), { tags: { ...TAGS, genre: 'Blues' } });
    expect(await home.scan()).toEqual({ updated: 1, unchanged: 1 });
    expect(await home.find({ query: 'title:one' })).toMatchObject([{ label: 'Mine', genre: 'Blues' }]);
  });
});
