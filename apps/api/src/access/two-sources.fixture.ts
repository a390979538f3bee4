import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { newId } from '@ledgerline/domain';
import { createToken, editTrack, findTracks, type Environment, type Track } from '@ledgerline/library';
import { runWaitingScans, scanNow } from '@ledgerline/sources';
import { insertUser } from '@ledgerline/store';
import { tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { startTestApi, type CallOptions, type TestApi } from '../api.fixture';

/** Every name in the closed source has this word in it. */
export const CLOSED_WORD = 'Hushed';

export interface TwoSources {
  api: TestApi;
  /** An editor who had every source, and now has only the open one. */
  outsiderId: string;
  asOutsider: CallOptions;
  /** The one song of the open source. */
  openTrack: Track;
  /** Real things of the closed source. The playlist is shared, and holds a song of each source. */
  closed: Record<
    'track' | 'album' | 'otherAlbum' | 'artist' | 'source' | 'playlist' | 'batch' | 'scan' | 'file',
    string
  >;
}

export async function startTwoSources(variables: Environment): Promise<TwoSources> {
  const api = await startTestApi(variables);
  const { library } = api;
  const folder = join(tempFolder(), `${CLOSED_WORD} source`);
  await writeFiles(api.root, folder);
  await scanNow(library, OWNER, [api.root, folder]);
  const tracks = (await findTracks(library, OWNER, { sort: 'path' }, 4)).items;
  const openTrack = tracks.find(({ sourceId }) => sourceId === api.sourceId);
  const track = tracks.find(({ location }) => location.endsWith('one.mp3'));
  if (!openTrack || !track) throw new Error('The scan did not find the files.');

  const outsiderId = newId();
  await library.store.write((tx) => insertUser(tx, { id: outsiderId, name: 'outsider', role: 'editor' }, ''));
  const { token } = await createToken(library, OWNER, 'outsider');
  const asOutsider = { as: null, headers: { Authorization: `Bearer ${token}` } };
  const trackIds = [track.id, openTrack.id];
  for (const caller of [asOutsider, { as: 'editor' } as const]) {
    await api.json('POST', '/api/plays', { ...caller, json: { plays: [{ trackId: track.id }] } });
    await api.json('PUT', '/api/player', { ...caller, json: { trackIds, changedBy: 'test' } });
    await api.json('PUT', `/api/albums/${track.albumId}/star`, caller);
  }
  await api.json('PATCH', `/api/users/${outsiderId}`, { json: { sourceIds: [api.sourceId] } });

  const text = async (key: string, ...call: Parameters<TestApi['call']>): Promise<string> =>
    String((await api.json(...call))[key]);
  await api.json('POST', '/api/keywords', { json: { trackIds: [track.id], add: [CLOSED_WORD] } });
  const closed = {
    ...{ track: track.id, album: track.albumId ?? '', source: track.sourceId, file: track.location },
    otherAlbum: tracks.find(({ location }) => location.endsWith('other.mp3'))?.albumId ?? '',
    artist: await text('artistId', 'GET', `/api/albums/${track.albumId}`),
    playlist: await text('id', 'POST', '/api/playlists', { json: { name: 'Both', shared: true, trackIds } }),
    batch: (await editTrack(library, OWNER, track.id, { comment: CLOSED_WORD })).batch ?? '',
    scan: await text('jobId', 'POST', '/api/scans'),
  };
  await runWaitingScans(library, { signal: new AbortController().signal, progress: () => undefined });
  return { api, outsiderId, asOutsider, openTrack, closed };
}

async function writeFiles(openFolder: string, closedFolder: string): Promise<void> {
  const named = (name: string): Record<string, string> =>
    Object.fromEntries(
      ['title', 'artist', 'album', 'genre', 'composer'].map((field) => [field, `${name} ${field}`]),
    );
  await writeAudio(join(openFolder, 'open.mp3'), { seed: 1, tags: named('Open') });
  for (const name of ['one', 'copy']) {
    await writeAudio(join(closedFolder, `${name}.mp3`), { tags: named(CLOSED_WORD), coverBytes: 500 });
  }
  await writeAudio(join(closedFolder, 'other.mp3'), { seed: 2, tags: named(`${CLOSED_WORD} other`) });
  await writeFile(join(closedFolder, 'one.lrc'), `[00:00.00]${CLOSED_WORD} words\n`);
  await writeFile(join(closedFolder, `${CLOSED_WORD} list.m3u`), 'one.mp3\n');
}
