import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROLES, type Role, type XmlElement } from '@ledgerline/domain';
import { createToken, findTracks, type Environment, type Track } from '@ledgerline/library';
import { drawCover } from '@ledgerline/media';
import { scanNow } from '@ledgerline/sources';
import { writeAudio, type TestTags } from '@ledgerline/testing';
import { SaxesParser } from 'saxes';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { startTestApi, type TestApi } from '../api.fixture';

export type Query = Record<string, string | number | boolean | readonly (string | number)[] | undefined>;

export interface SubsonicApi extends TestApi {
  passwords: Record<Role, string>;
  /** A GET of `/rest/METHOD.view`, in JSON unless the query says otherwise. */
  get(method: string, query?: Query, as?: Role, init?: RequestInit): Promise<Response>;
  /** What the JSON envelope holds, whether the call worked or not. */
  ask(method: string, query?: Query, as?: Role): Promise<Record<string, unknown>>;
  /** The same, for a call that must work. */
  must(method: string, query?: Query, as?: Role): Promise<Record<string, unknown>>;
  /** Writes and scans files under `root`, and gives every track of the library by its title. */
  scanFiles(
    root: string,
    files: Record<string, TestTags | 'cover' | { text: string }>,
  ): Promise<Record<string, Track>>;
}

export const AWKWARD = `Tom & Jerry's <b>"mix"</b> ]]> 100% \\ 日本語 🎵`;

export function queryString(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value ?? []].flat().map((one): [string, string] => [name, String(one)]),
  );
  return new URLSearchParams(pairs).toString();
}

export async function envelopeOf(response: Response | Promise<Response>): Promise<Record<string, unknown>> {
  return ((await (await response).json()) as { 'subsonic-response': Record<string, unknown> })[
    'subsonic-response'
  ];
}

/** A test server where each user has an app password. */
export async function startSubsonicApi(variables: Environment = {}): Promise<SubsonicApi> {
  const api = await startTestApi(variables);
  const passwords = { listener: '', editor: '', admin: '' };
  for (const role of ROLES)
    passwords[role] = (await createToken(api.library, OWNER, role, { kind: 'subsonic' })).token;

  const get: SubsonicApi['get'] = (method, query, as = 'listener', init = {}) => {
    const all = { u: as, p: passwords[as], v: '1.16.1', c: 'test', f: 'json', ...query };
    return fetch(`${api.url}/rest/${method}.view?${queryString(all)}`, { redirect: 'manual', ...init });
  };
  return {
    ...{ ...api, passwords, get },
    ask: (...args) => envelopeOf(get(...args)),
    async must(...args) {
      const answer = await envelopeOf(get(...args));
      if (answer['status'] !== 'ok') throw new Error(`${args[0]}: ${JSON.stringify(answer['error'])}`);
      return answer;
    },
    async scanFiles(root, files) {
      for (const [seed, [path, content]] of Object.entries(files).entries()) {
        if (content === 'cover') await writeFile(join(root, path), drawCover([seed, 90, 200], 16));
        else if ('text' in content) await writeFile(join(root, path), content.text);
        else await writeAudio(join(root, path), { tags: content, seed });
      }
      await scanNow(api.library, OWNER, [root]);
      const { items } = await findTracks(api.library, OWNER, {}, Infinity);
      return Object.fromEntries(items.map((track) => [track.title ?? '', track]));
    },
  };
}

/** A strict parser: it throws on anything that is not well-formed. */
export function parseXml(xml: string): XmlElement {
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes: { ...attributes }, children: [], text: '' };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('text', (text) => {
    const element = open.at(-1);
    if (element && text.trim() !== '') element.text += text;
  });
  parser.on('closetag', () => void open.pop());
  parser.write(xml).close();
  const root = open[0]?.children[0];
  if (!root) throw new Error('The document is empty.');
  return root;
}
