import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, groupBy, type DeviceSyncStatus, type MetadataEdit } from '@ledgerline/domain';
import type { HistoryLine, Track } from '@ledgerline/library';
import { readDiskFacts } from '@ledgerline/media';
import { makeAudio, visibleFiles } from '@ledgerline/testing';
import type { Installation } from './installation.fixture';
import { CLIENT_FIELDS, SONG_SECONDS, type Song, type Traffic } from './traffic.fixture';

const FIELDS = [...CLIENT_FIELDS, 'comment'] as const;

type Copy = Partial<Record<'album' | (typeof FIELDS)[number], unknown>>;

/** How the library, the Sheet and the device still differ from what people did. Nothing here asks for a sync. */
export async function differences(home: Installation, traffic: Traffic): Promise<string[]> {
  const tracks = await traffic.readTracks();
  const rows = traffic.trackTabs().flatMap((tab) => {
    const [header = [], ...cells] = tab.rows();
    return cells.map((row): Copy => Object.fromEntries(header.map((name, at) => [String(name), row[at]])));
  });
  const found = [...wrongTracks(traffic, tracks), ...wrongCopies('The Sheet', tracks, rows)];
  if (found.length > 0) return found;

  const { state, done, total, error, problems } = await home.call<DeviceSyncStatus>(
    'GET',
    '/api/devices/car/sync',
  );
  if (state !== 'done') return [`The device's sync is ${state}, at ${done} of ${total}. ${error ?? ''}`];
  const files: Copy[] = [];
  for (const path of visibleFiles(home.deviceFiles))
    files.push((await readDiskFacts(join(home.deviceFiles, path))).tags);
  const litter = readdirSync(join(home.deviceFiles, '.ledgerline')).filter(
    (name) => !name.endsWith('.jsonl'),
  );
  return [
    ...problems.map(({ path, message }) => `The device's sync left out ${path}: ${message}`),
    ...wrongCopies('The device', tracks, files),
    ...litter.map((name) => `The device still holds ${name}.`),
  ];
}

function wrongTracks({ songs }: Traffic, tracks: readonly Track[]): string[] {
  const byAlbum = groupBy(tracks, ({ album }) => album);
  const strays = tracks.filter(({ album }) => !songs.has(album ?? ''));
  const wrong = [...songs.values()].flatMap(({ album, mayHold, isLocal, place }) => {
    const [track, ...others] = byAlbum.get(album) ?? [];
    if (!track || others.length > 0)
      return `The library has ${album} ${byAlbum.get(album)?.length ?? 0} times.`;
    if (track.status !== 'present' || (isLocal ? track.location : track.driveId) !== place)
      return `The library has ${album} as ${track.status} at ${track.location}, and it is at ${place}.`;
    return FIELDS.filter((field) => !mayHold[field].includes(track[field])).map(
      (field) => `The library has "${track[field]}" for ${album}, not "${mayHold[field][0]}".`,
    );
  });
  return [...wrong, ...strays.map(({ location }) => `The library has an unknown track at ${location}.`)];
}

function wrongCopies(where: string, tracks: readonly Track[], copies: readonly Copy[]): string[] {
  const byAlbum = groupBy(copies, ({ album }) => album);
  const wrong = tracks.flatMap((track) => {
    const [copy, ...others] = byAlbum.get(track.album) ?? [];
    if (!copy || others.length > 0)
      return `${where} has ${track.album} ${byAlbum.get(track.album)?.length ?? 0} times.`;
    return FIELDS.filter((field) => (copy[field] || null) !== track[field]).map(
      (field) => `${where} has "${String(copy[field])}" for ${track.album}, not "${track[field]}".`,
    );
  });
  return copies.length > tracks.length ? [...wrong, `${where} has more songs than the library.`] : wrong;
}

/** An edit that a later one replaced must still be in its track's history, once. */
export async function lostEdits(home: Installation, traffic: Traffic): Promise<string[]> {
  const lost: string[] = [];
  for (const { id, album } of await traffic.readTracks()) {
    const { items } = await home.call<{ items: HistoryLine[] }>('GET', `/api/tracks/${id}/history`);
    const edits = items
      .filter(({ type }) => type === 'MetadataEdited')
      .map(({ data }) => JSON.stringify((data as MetadataEdit).changes));
    for (const value of traffic.songs.get(album ?? '')?.acknowledged ?? []) {
      const times = edits.filter((edit) => edit.includes(`"${value}"`)).length;
      if (times !== 1) lost.push(`The history of ${album} has the edit "${value}" ${times} times.`);
    }
  }
  return lost;
}

/** Gives a check that no file on the device lacks any of its audio. It holds at every moment, also in a sync. */
export function watchForPartFiles(home: Installation, { songs }: Traffic): () => string[] {
  const wholeEndings = new Set<string>();
  const isWhole = (file: Buffer, song: Song | undefined): boolean => {
    if (song?.format !== 'flac')
      return file.includes(makeAudio({ seed: song?.seed, seconds: SONG_SECONDS }).subarray(-7000));
    const ending = file.subarray(-2000).toString('latin1');
    if (!wholeEndings.has(ending) && decodedSeconds(file) < SONG_SECONDS) return false;
    return Boolean(wholeEndings.add(ending));
  };
  const check = (): string[] => {
    try {
      return visibleFiles(home.deviceFiles)
        .filter((path) => !isWhole(readFileSync(join(home.deviceFiles, path)), songs.get(dirname(path))))
        .map((path) => `${path} on the device is not whole.`);
    } catch (error) {
      // A sync renamed a file while it was being looked at.
      if (codeOf(error) === 'ENOENT') return check();
      throw error;
    }
  };
  return check;
}

function decodedSeconds(file: Buffer): number {
  const args = ['-v', 'quiet', '-f', 'mp3', '-i', '-', '-ac', '1', '-ar', '8000', '-f', 'u8', '-'];
  return execFileSync('ffmpeg', args, { input: file }).length / 8000;
}

export interface Step {
  process: string;
  /** Whether this is how a sync begins. */
  opens: boolean;
  what: string;
}

/** Each process has an access token of its own, and each sync first asks for the list of tabs. */
export function sheetSteps({ google }: Installation): Step[] {
  return google.requests
    .all(({ service, id }) => service === 'sheets' && id !== '')
    .map(({ headers, call }) => ({
      process: headers.authorization ?? '',
      opens: call === 'spreadsheets.get',
      what: call,
    }));
}

/** Each sync first clears the staging folder. Changes inside that folder are left out. */
export function deviceSteps({ deviceLog }: Installation): Step[] {
  return [...readFileSync(deviceLog, 'utf8').matchAll(/^(\d+) (.+)$/gm)]
    .map(([, process = '', what = '']) => ({ process, opens: what.endsWith('.parts'), what }))
    .filter(({ what }) => !what.includes('.parts/'));
}

/** The steps with which one process took over from another. One that opens no sync means that two syncs overlapped. */
export function handovers(steps: readonly Step[]): Step[] {
  return steps.filter(({ process }, at) => at > 0 && process !== steps[at - 1]?.process);
}
