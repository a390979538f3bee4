import { checkRhythmdbVersion, readRhythmdbEntry } from '@ledgerline/domain';
import { readXml } from '@ledgerline/media';
import type { ImportJob } from '@ledgerline/sources';
import type { ImportedLibrary, LinedEntry } from './imported-library';

export function rhythmboxLibrary({ read, encoding }: ImportJob): ImportedLibrary {
  async function* entries(): AsyncGenerator<LinedEntry> {
    const elements = readXml(read(), {
      encoding,
      choose: (path) => path[1] === 'entry',
      onOpen: (path, { version }) => checkRhythmdbVersion(path.length === 1 ? version : undefined),
    });
    for await (const element of elements) {
      const entry = readRhythmdbEntry(element);
      if (entry) yield { ...entry, line: element.line };
    }
  }
  return { entries, keepsUnmatched: true };
}
