import { fileURLToPath } from 'node:url';
import { actorOf, deviceStream, newBatch, OWNER_ID, type Device } from '@ledgerline/domain';
import { addStation } from '@ledgerline/sources';
import { appendEvents, eventsAfter } from '@ledgerline/store';
import { listDevices } from '@ledgerline/transfer';
import { createToken } from '../accounts/tokens';
import { addUser } from '../accounts/users';
import { listAlbums } from '../albums/albums';
import type { Library } from '../library';
import { OWNER } from '../library.fixture';
import { rateTracks } from '../listening/listening';
import { getPlayQueue, savePlayQueue } from '../listening/play-queue';
import { recordPlays } from '../listening/plays';
import { createPlaylist } from '../playlists/edit-playlist';
import { listPlaylists } from '../playlists/playlist-view';
import { changeSetting, readSettings } from '../settings';
import { editTrack } from '../tracks/edit-track';
import { findTracks } from '../tracks/find-tracks';
import { seedTracks, SOURCE } from '../tracks/seeded-tracks.fixture';
import { undoBatch } from '../undo/undo';

/** Holds a folder for each data format, as the release that brought the format wrote it. */
export const SAMPLES_FOLDER = fileURLToPath(new URL('samples', import.meta.url));
export const SAMPLE_PASSWORD = 'the password of the sample';

const DEVICE: Device = {
  ...{ id: 'car', name: 'Car', path: '/media/car', profile: 'mp3', filesystem: 'fat', pattern: null },
  ...{ query: 'rating>=4', playlistIds: [], userId: OWNER_ID, auto: false },
};

/** Gives an empty library some of everything, and returns the secrets that open it. */
export async function fillSample(library: Library): Promise<{ token: string; appPassword: string }> {
  const { store } = library;
  const album = { artist: 'Möss', album: 'Tides', year: 1999, genre: 'Folk; Rock', durationMs: 1000 };
  await seedTracks(store, [
    { path: 'Tides/1.flac', tags: { ...album, title: 'Ebb', trackNumber: 1 }, keywords: ['calm'] },
    { path: 'Tides/2.flac', tags: { ...album, title: 'Flood', trackNumber: 2 }, audio: { codec: 'flac' } },
    { path: 'lost.mp3', tags: { title: 'Lost' }, missing: true, addedAt: '2001-02-03T00:00:00.000Z' },
  ]);
  await addUser(library, OWNER, { name: 'parent', role: 'admin', password: SAMPLE_PASSWORD });
  await addUser(library, OWNER, {
    name: 'child',
    role: 'listener',
    password: SAMPLE_PASSWORD,
    sourceIds: [SOURCE.id],
  });
  await editTrack(library, OWNER, 't0', { comment: 'two\nlines', year: null });
  await undoBatch(library, OWNER, (await editTrack(library, OWNER, 't1', { title: 'A slip' })).batch ?? '');
  await rateTracks(library, OWNER, ['t1'], 4.5);
  await recordPlays(library, OWNER, [{ trackId: 't0' }]);
  await createPlaylist(library, OWNER, { name: 'Mix', trackIds: ['t1', 't2', 't0'] });
  await createPlaylist(library, OWNER, { name: 'Loved', query: 'rating>=4' });
  await addStation(library, OWNER, { url: 'https://radio.example/live', title: 'Station' });
  await savePlayQueue(library, OWNER, { trackIds: ['t0', 't1'], currentIndex: 1, changedBy: 'sample' });
  await changeSetting(library, OWNER, 'sheet.policy', 'db-wins');
  await store.write((tx) =>
    appendEvents(tx, newBatch(actorOf(OWNER)), [
      {
        stream: deviceStream(DEVICE.id),
        expectedVersion: 0,
        events: [{ type: 'DeviceAdded', data: DEVICE }],
      },
    ]),
  );
  return {
    token: (await createToken(library, OWNER, 'parent')).token,
    appPassword: (await createToken(library, OWNER, 'child', { kind: 'subsonic' })).token,
  };
}

/** What a later release must still find. It may find more. */
export async function readSample(library: Library): Promise<unknown> {
  const { store } = library;
  const everything = { query: 'type:song or type:radio', includeMissing: true };
  return {
    events: (await eventsAfter(store, 0, 1000)).map(({ stream, type, actor }) =>
      [stream, type, actor].join(' '),
    ),
    tracks: (await findTracks(library, OWNER, everything, 100)).items,
    found: (await findTracks(library, OWNER, { query: 'moss floo' }, 100)).items.map(({ id }) => id),
    albums: (await listAlbums(store, OWNER_ID)).items,
    playlists: await listPlaylists(library, OWNER),
    queue: (await getPlayQueue(library, OWNER))?.currentIndex,
    devices: (await listDevices(library, OWNER)).map(({ name, path, profile, query }) => ({
      name,
      path,
      profile,
      query,
    })),
    policy: (await readSettings(store))['sheet.policy'],
  };
}
