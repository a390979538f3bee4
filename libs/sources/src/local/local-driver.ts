import { dirname, join } from 'node:path';
import { assertWritable } from '@ledgerline/domain';
import type { LocalSource, Source } from '@ledgerline/domain';
import { localSourcesOf, pathUnder, resolveLinks } from '@ledgerline/library';

/** Also refuses a file that lies in another, read-only source, as it can by nesting or through a linked folder. */
export async function assertMayChangeFile(
  sources: readonly Source[],
  source: LocalSource,
  path: string,
): Promise<void> {
  assertWritable(source);
  const folder = await resolveLinks(dirname(join(source.root, path)));
  for (const other of localSourcesOf(sources)) {
    if (other.readOnly && pathUnder(await resolveLinks(other.root), folder) !== null) assertWritable(other);
  }
}
