import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { invalid, TooManyAttempts } from '@ledgerline/domain';
import pLimit from 'p-limit';

export const MAX_PASSWORD_LENGTH = 1024;
/** For a password that is chosen over HTTP. Whoever runs the command may take a shorter one. */
export const MIN_CHOSEN_PASSWORD_LENGTH = 8;

interface Cost {
  logN: number;
  r: number;
  p: number;
}

/** 32 MiB and three passes: costly to guess at, yet within the memory of a small home server. */
const COST: Cost = { logN: 15, r: 8, p: 3 };
const SALT_BYTES = 16;
const HASH_BYTES = 32;
const STORED_HASH = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([^$]+)\$([^$]+)$/;

/** One at a time, so that a flood of sign-ins takes neither the memory nor the threads that read audio. */
const hashing = pLimit(1);
const MOST_WAITING_HASHES = 16;
const BUSY_WAIT_MS = 5000;

/** A PHC string, which names its own parameters so that they can be raised later. */
export async function hashPassword(password: string, shortest = 1): Promise<string> {
  if (password.length < shortest || password.length > MAX_PASSWORD_LENGTH) {
    throw invalid(`A password must have ${shortest} to ${MAX_PASSWORD_LENGTH} characters.`);
  }
  const { logN, r, p } = COST;
  const salt = randomBytes(SALT_BYTES);
  return `$scrypt$ln=${logN},r=${r},p=${p}$${unpadded(salt)}$${unpadded(await derive(password, salt, COST))}`;
}

/** Takes as long without a stored hash, so that the time does not tell which names exist. */
export async function verifyPassword(password: string, stored = ''): Promise<boolean> {
  const [, logN, r, p, salt = '', hash] = STORED_HASH.exec(stored) ?? [];
  const cost = hash ? { logN: Number(logN), r: Number(r), p: Number(p) } : COST;
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost);
  const expected = Buffer.from(hash ?? '', 'base64');
  return expected.length === derived.length && timingSafeEqual(expected, derived);
}

function derive(password: string, salt: Buffer, { logN, r, p }: Cost): Promise<Buffer> {
  if (hashing.pendingCount >= MOST_WAITING_HASHES) {
    throw new TooManyAttempts('Too many passwords are being checked at once.', BUSY_WAIT_MS);
  }
  const options = { N: 2 ** logN, r, p, maxmem: 256 * 2 ** logN * r };
  return hashing(
    () =>
      new Promise<Buffer>((resolve, reject) =>
        // Keyboards differ in how they compose an accent.
        scrypt(password.normalize('NFC'), salt, HASH_BYTES, options, (error, key) =>
          error ? reject(error) : resolve(key),
        ),
      ),
  );
}

function unpadded(bytes: Buffer): string {
  return bytes.toString('base64').replaceAll('=', '');
}
