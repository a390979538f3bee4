import { join } from 'node:path';
import type { Environment } from '@ledgerline/library';
import { tempFolder, writeAudio } from '@ledgerline/testing';
import { TestLibrary } from '../../../library/src/library.fixture';

export interface ScannedLibrary {
  home: TestLibrary;
  root: string;
  idOf: (title: string) => Promise<string>;
}

/** Gives a function that opens a scanned library of three songs with a trash of its own, closed after the test. */
export function useScannedLibraries(): (env?: Environment) => Promise<ScannedLibrary> {
  const opened: TestLibrary[] = [];
  afterEach(async () => {
    for (const { library } of opened.splice(0)) await library.close();
  });
  return async (env) => {
    const [root, userFolder] = [tempFolder(), tempFolder()];
    const home = await TestLibrary.open({ HOME: userFolder, XDG_DATA_HOME: userFolder, ...env });
    opened.push(home);
    const songs = [
      ['Ant', 'Ada'],
      ['Bee', 'Ada'],
      ['Cat', 'Cy'],
    ] as const;
    for (const [seed, [title, artist]] of songs.entries()) {
      await writeAudio(join(root, artist, `${title}.mp3`), { seed, tags: { title, artist } });
    }
    await home.scan([root]);
    return { home, root, idOf: async (title) => (await home.titled(title)).id };
  };
}
