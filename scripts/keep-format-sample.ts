import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { openLibrary, readConfig, writeBackup } from '@ledgerline/library';
import { knownFormats } from '@ledgerline/store';
import { fillSample, readSample, SAMPLES_FOLDER } from '../libs/library/src/formats/sample.fixture';

const folder = join(SAMPLES_FOLDER, (await knownFormats()).at(-1) ?? '');
if (existsSync(folder)) throw new Error(`${folder} exists. A released sample is never written again.`);
mkdirSync(folder, { recursive: true });

const library = await openLibrary(readConfig({ LEDGERLINE_DATA: folder }));
const expected = { ...(await fillSample(library)), contents: await readSample(library) };
writeFileSync(join(folder, 'expected.json'), `${JSON.stringify(expected, null, 2)}\n`);
await writeBackup(library, join(folder, 'library.backup'), { withKey: true });
await library.close();

// Nearly all of the file is empty pages.
const database = join(folder, 'library.db');
writeFileSync(`${database}.gz`, gzipSync(readFileSync(database)));
rmSync(database);
