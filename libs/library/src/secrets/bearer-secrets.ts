import { createHash, randomBytes } from 'node:crypto';

const SECRET_BYTES = 32;

/** The prefix tells a person, and a scanner for leaked secrets, what the text is. */
export function newSecret(prefix: string): string {
  return `${prefix}_${randomBytes(SECRET_BYTES).toString('hex')}`;
}

/** A fast hash is enough for secrets that are random rather than chosen. */
export function digestOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
