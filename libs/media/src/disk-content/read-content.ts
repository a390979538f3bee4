import type { ByteSource, FileContent } from '@ledgerline/domain';
import { audioFingerprint } from '../fingerprint/audio-fingerprint';
import { readFileFacts } from '../read-file-facts';
import { bufferedSource } from '../reading/buffered-source';

/** All that the library keeps of a local file. */
export async function readContent(file: ByteSource, name: string): Promise<FileContent> {
  const bytes = bufferedSource(file, 'disk');
  const { tags, audio } = await readFileFacts(bytes, name);
  return { size: file.size, fingerprint: await audioFingerprint(bytes), tags, audio };
}
