import { basename, join } from 'node:path';
import { differingTags, restatedTags, wantedTagsOf, type WantedTags } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { attachmentArguments, runFfmpeg, tagArguments, writeCopy } from '@ledgerline/media';
import type { Picture, WrittenCopy } from '@ledgerline/media';
import { filesOfTrack } from '@ledgerline/sources';
import { readLocalFacts } from '../audio/find-audio';
import { currentCover } from './carried-cover';
import { explainWriteFailure } from './destination';
import { withTimeLimit } from './encode-track';
import { withWorkFolder } from './work-folder';

/** Matroska and WebM have no tag writer here, so ffmpeg puts the same audio in a new container. */
async function remux(
  library: Library,
  path: string,
  tags: WantedTags,
  cover: Picture | null,
  folder: string,
  signal: AbortSignal,
): Promise<string> {
  const [name, output] = [basename(path), join(folder, 'remuxed')];
  const isWebm = /\.web[ma]$/i.test(name);
  const outputOptions = [
    ...tagArguments(restatedTags(tags, {})),
    ...(isWebm ? [] : await attachmentArguments(cover, folder)),
    ...['-map', '0:a:0', '-c:a', 'copy', '-f', isWebm ? 'webm' : 'matroska'],
  ];
  const run = {
    configured: library.config.ffmpeg,
    name: JSON.stringify(name),
    input: path,
    outputOptions,
    output,
  };
  await withTimeLimit({ name, signal }, (limited) => runFfmpeg({ ...run, signal: limited }));
  return output;
}

/** Gives a file that `encodeTrack` wrote the track's tags and cover as they are now. Its audio is not touched. */
export async function retagCopy(
  library: Library,
  trackId: string,
  path: string,
  signal: AbortSignal = new AbortController().signal,
): Promise<WrittenCopy> {
  const files = await filesOfTrack(library, trackId);
  const { audio, tags: ofCopy } = await readLocalFacts(path, path);
  const tags = wantedTagsOf(files.track, ofCopy);
  const cover = await currentCover(library, files);
  const writing =
    audio.container === 'matroska'
      ? withWorkFolder(library, async (folder) => {
          const remuxed = await remux(library, path, tags, cover ?? null, folder, signal);
          return writeCopy(remuxed, path, { changes: () => ({}), cover: undefined, signal });
        })
      : writeCopy(path, path, { changes: (held) => differingTags(tags, held), cover, signal });
  return writing.catch(explainWriteFailure(path, signal));
}
