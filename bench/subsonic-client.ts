import { get, type IncomingMessage } from 'node:http';
import type { TestProcess } from '@ledgerline/testing';

export interface SubsonicServer {
  url: string;
  name: string;
  password: string;
  process: TestProcess;
}

export interface Timed {
  ms: number;
  /** Of the songs, albums and artists in the answer. */
  ids: string[];
}

interface Answer {
  'subsonic-response': Partial<Record<'searchResult3' | 'albumList2', Record<string, { id: string }[]>>>;
}

const SONGS_A_PAGE = 500;

/** Times a search or a list of albums, from the request to the last byte of the answer. */
export async function timeCall(
  { url, name, password }: SubsonicServer,
  method: string,
  parameters: string,
): Promise<Timed> {
  const common = new URLSearchParams({ u: name, p: password, v: '1.12.0', c: 'bench', f: 'json' }).toString();
  const started = performance.now();
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    get(`${url}/rest/${method}.view?${common}&${parameters}`, resolve).on('error', reject);
  });
  const chunks = (await response.toArray()) as Buffer[];
  const ms = performance.now() - started;

  const text = Buffer.concat(chunks).toString();
  const { searchResult3, albumList2 } = (JSON.parse(text) as Answer)['subsonic-response'];
  const lists = searchResult3 ?? albumList2;
  if (!lists) throw new Error(`${method} failed: ${text}`);
  return { ms, ids: Object.values(lists).flatMap((list) => list.map(({ id }) => id)) };
}

export function timeSongPage(server: SubsonicServer, offset: number): Promise<Timed> {
  const page = `songCount=${SONGS_A_PAGE}&songOffset=${offset}`;
  return timeCall(server, 'search3', `query=&artistCount=0&albumCount=0&${page}`);
}

/** Fetches every song as an app's first sync does, and checks that each came once. */
export async function timePageOut(server: SubsonicServer, tracks: number): Promise<number> {
  const pages: Timed[] = [];
  do pages.push(await timeSongPage(server, pages.length * SONGS_A_PAGE));
  while (pages.at(-1)?.ids.length === SONGS_A_PAGE);
  const ids = pages.flatMap((page) => page.ids);
  if (ids.length !== tracks || new Set(ids).size !== tracks) {
    throw new Error(`The pages held ${ids.length} songs, ${new Set(ids).size} of them different.`);
  }
  return pages.reduce((sum, page) => sum + page.ms, 0);
}
