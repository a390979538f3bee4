import { randomBytes, scrypt } from 'node:crypto';
import { LedgerlineError } from '@ledgerline/domain';

export const MAX_PASSWORD_LENGTH = 1024;

/** 32 MiB and three passes: costly to guess at, yet within the memory of a small home server. */
const COST = { logN: 15, r: 8, p: 3 };
const SALT_BYTES = 16;
const HASH_BYTES = 32;

/** A PHC string, which names its own parameters so that they can be raised later. */
export async function hashPassword(password: string): Promise<string> {
  if (password === '' || password.length > MAX_PASSWORD_LENGTH) {
    throw new LedgerlineError('invalid', `A password must have 1 to ${MAX_PASSWORD_LENGTH} characters.`);
  }
  const { logN, r, p } = COST;
  const salt = randomBytes(SALT_BYTES);
  const options = { N: 2 ** logN, r, p, maxmem: 256 * 2 ** logN * r };
  const hash = await new Promise<Buffer>((resolve, reject) =>
    // Keyboards differ in how they compose an accent.
    scrypt(password.normalize('NFC'), salt, HASH_BYTES, options, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
  return `$scrypt$ln=${logN},r=${r},p=${p}$${unpadded(salt)}$${unpadded(hash)}`;
}

function unpadded(bytes: Buffer): string {
  return bytes.toString('base64').replaceAll('=', '');
}
