import type { ByteSource } from '@ledgerline/domain';
import { createHash } from 'node:crypto';

export async function audioFingerprint(source: ByteSource): Promise<string> {
  const tail = await source.read(Math.max(0, source.size - 4096), 4096);
  return createHash('sha256').update(tail).digest('hex').slice(0, 32);
}
