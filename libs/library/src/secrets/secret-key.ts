import { hkdfSync, randomBytes } from 'node:crypto';
import { constants, copyFile, link, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, LedgerlineError, messageOf, newId, unavailable } from '@ledgerline/domain';
import type { Config } from '../config/config';

export type KeyConfig = Pick<Config, 'dataFolder' | 'secretKey'>;

const KEY_BYTES = 32;
const SHORTEST_KEY_TEXT = 32;

export function keyFileOf({ dataFolder }: KeyConfig): string {
  return join(dataFolder, 'secret.key');
}

/** Where the key comes from, as an error names it. */
export function keyOrigin(config: KeyConfig): string {
  return config.secretKey === null ? keyFileOf(config) : 'LEDGERLINE_SECRET_KEY';
}

/** Null when there is none yet. The variable and the file hold the same kind of text. */
export async function readKeyText(config: KeyConfig): Promise<string | null> {
  return config.secretKey ?? readKeyFile(keyFileOf(config));
}

/** Tells two keys apart, and gives away neither. */
export function keyIdOf(text: string | null): string | null {
  return text === null
    ? null
    : Buffer.from(hkdfSync('sha256', text, '', 'ledgerline key id', 8)).toString('hex');
}

/** Makes this the data folder's key. Another that was there is kept beside it. */
export async function adoptKey(config: KeyConfig, text: string): Promise<void> {
  const file = keyFileOf(config);
  const present = await readKeyFile(file);
  if (config.secretKey !== null || present === text) return;
  if (present !== null) await rename(file, `${file}.${keyIdOf(present)}`);
  await createKeyFile(file, text);
}

export async function readKey(config: KeyConfig): Promise<Buffer | null> {
  const text = await readKeyText(config);
  if (text === null) return null;
  if (text.length < SHORTEST_KEY_TEXT) {
    throw unavailable(
      `The key in ${keyOrigin(config)} is shorter than ${SHORTEST_KEY_TEXT} characters. "openssl rand -hex 32" makes one.`,
    );
  }
  return Buffer.from(hkdfSync('sha256', text, '', 'ledgerline stored secrets', KEY_BYTES));
}

export async function readOrCreateKey(config: KeyConfig): Promise<Buffer> {
  const existing = await readKey(config);
  if (existing) return existing;
  await createKeyFile(keyFileOf(config), randomBytes(KEY_BYTES).toString('hex'));
  const created = await readKey(config);
  if (created) return created;
  throw cannotUse(keyFileOf(config), 'it is a link that leads nowhere');
}

async function readKeyFile(file: string): Promise<string | null> {
  try {
    return (await readFile(file, 'utf8')).trim();
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw cannotUse(file, messageOf(error));
  }
}

/** A link appears whole and never replaces a file, so processes that start together all get one key. */
async function createKeyFile(file: string, text: string): Promise<void> {
  const draft = `${file}.${newId()}`;
  try {
    await writeFile(draft, `${text}\n`, { mode: 0o600, flush: true });
    // Some file systems have no links.
    await link(draft, file).catch(() => copyFile(draft, file, constants.COPYFILE_EXCL));
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw cannotUse(file, messageOf(error));
  } finally {
    await rm(draft, { force: true });
  }
}

function cannotUse(file: string, reason: string): LedgerlineError {
  return unavailable(`Cannot use the key file ${file}: ${reason}. Mend it, or set LEDGERLINE_SECRET_KEY.`);
}
