import { LedgerlineError, MAGNATUNE_ROOTS, magnatuneTracks } from '@ledgerline/domain';
import type { EntryInput } from '@ledgerline/domain';
import { readXml } from '../text/read-xml';
import { catalogueBytes } from './catalogue-file';

export const MAX_CATALOGUE_TRACKS = 500_000;

/** The tracks of a Magnatune catalogue, one at a time. It ends without an error only if the file is whole. */
export async function* readCatalogue(path: string, encoding?: string): AsyncGenerator<EntryInput> {
  const elements = readXml(catalogueBytes(path), {
    encoding,
    choose: ({ length }) => length === 2,
    onOpen: ([root = '']) => {
      if (MAGNATUNE_ROOTS.includes(root.toLowerCase())) return;
      throw new LedgerlineError(
        'invalid',
        'The file is not a Magnatune catalogue, which starts with <AllSongs> or <AllAlbums>. Give song_info.xml or its zip.',
      );
    },
  });
  let count = 0;
  for await (const element of elements) {
    const tracks = magnatuneTracks(element);
    count += tracks.length;
    if (count > MAX_CATALOGUE_TRACKS) {
      throw new LedgerlineError(
        'too-large',
        `The catalogue lists more than the limit of ${MAX_CATALOGUE_TRACKS} tracks. Give a shorter one.`,
      );
    }
    yield* tracks;
  }
}
