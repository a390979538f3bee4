import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import {
  codeOf,
  invalid,
  LedgerlineError,
  MAGNATUNE_ROOTS,
  magnatuneTracks,
  messageOf,
  tooLarge,
} from '@ledgerline/domain';
import type { RemoteTrackInput } from '@ledgerline/domain';
import type { Entry, ZipFile } from 'yauzl';
import { describeFileError } from '../files/disk-file';
import { mebibytes, MIB } from '../net/fetch-address';
import { readXml } from '../text/read-xml';

export const MAX_CATALOGUE_TRACKS = 500_000;

/** The tracks of a Magnatune catalogue, one at a time. It ends without an error only if the file is whole. */
export async function* readCatalogue(path: string, encoding?: string): AsyncGenerator<RemoteTrackInput> {
  const elements = readXml(catalogueBytes(path), {
    encoding,
    choose: ({ length }) => length === 2,
    onOpen: ([root = '']) => {
      if (MAGNATUNE_ROOTS.includes(root.toLowerCase())) return;
      throw invalid(
        'The file is not a Magnatune catalogue, which starts with <AllSongs> or <AllAlbums>. Give song_info.xml or its zip.',
      );
    },
  });
  let count = 0;
  for await (const element of elements) {
    const tracks = magnatuneTracks(element);
    count += tracks.length;
    if (count > MAX_CATALOGUE_TRACKS) {
      throw tooLarge(
        `The catalogue lists more than the limit of ${MAX_CATALOGUE_TRACKS} tracks. Give a shorter one.`,
      );
    }
    yield* tracks;
  }
}

export const MAX_CATALOGUE_BYTES = 512 * MIB;
const MAX_ZIP_ENTRIES = 1000;
const MAX_ZIP_RATIO = 200;
/** Up to this size, any compression ratio is allowed. */
const ANY_RATIO_BYTES = 16 * MIB;
const GET_ANOTHER = 'Get a fresh copy of the catalogue.';

/** The XML of a catalogue file, which may be zipped. */
export async function* catalogueBytes(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* (await isZip(path)) ? unzipped(path) : createReadStream(path);
  } catch (error) {
    if (error instanceof LedgerlineError) throw error;
    const isDiskFault = codeOf(error)?.startsWith('E');
    throw invalid(
      isDiskFault
        ? `Cannot read ${path}: ${describeFileError(error)}. Check the path.`
        : `The zip file is cut off or damaged (${messageOf(error).split('. ')[0]}). ${GET_ANOTHER}`,
    );
  }
}

async function isZip(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    checkSize((await file.stat()).size);
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
    return buffer.toString('latin1') === 'PK';
  } finally {
    await file.close();
  }
}

/** The stated size can be trusted: yauzl fails as soon as an entry gives more than it stated. */
async function* unzipped(path: string): AsyncGenerator<Uint8Array> {
  const { default: yauzl } = await import('yauzl');
  const zip = await yauzl.openPromise(path, { autoClose: false, validateEntrySizes: true });
  try {
    const entry = await catalogueTrack(zip);
    checkSize(entry.uncompressedSize);
    if (entry.uncompressedSize > Math.max(ANY_RATIO_BYTES, entry.compressedSize * MAX_ZIP_RATIO)) {
      throw tooLarge(
        `The zip file expands to more than ${MAX_ZIP_RATIO} times its size, which is the limit. If you trust it, unzip it first.`,
      );
    }
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  } finally {
    zip.close();
  }
}

async function catalogueTrack(zip: ZipFile): Promise<Entry> {
  if (zip.entryCount > MAX_ZIP_ENTRIES) {
    throw tooLarge(
      `The zip file holds more than the limit of ${MAX_ZIP_ENTRIES} files. Unzip the catalogue first.`,
    );
  }
  const files: Entry[] = [];
  // macOS adds a hidden twin of each file.
  for await (const entry of zip.eachEntry()) if (!/\/$|(^|\/)\._/.test(entry.fileName)) files.push(entry);
  const only = (pattern: RegExp): Entry | undefined => {
    const matches = files.filter(({ fileName }) => pattern.test(fileName));
    return matches.length === 1 ? matches[0] : undefined;
  };
  const entry = only(/(^|\/)song_info\.xml$/i) ?? only(/\.xml$/i) ?? only(/(?<!\.zip)$/i);
  if (entry) return entry;
  throw invalid('The zip file does not hold exactly one XML file. Unzip it, and give the catalogue itself.');
}

function checkSize(bytes: number): void {
  if (bytes <= MAX_CATALOGUE_BYTES) return;
  throw tooLarge(
    `The catalogue is larger than the limit of ${mebibytes(MAX_CATALOGUE_BYTES)}. ${GET_ANOTHER}`,
  );
}
