import { mkdir, stat } from 'node:fs/promises';
import { dirname, extname, resolve } from 'node:path';
import {
  chooseEncoding,
  deliveredAudio,
  isBuiltInProfileName,
  LedgerlineError,
  Scope,
} from '@ledgerline/domain';
import type { AudioEncoding, EncodingChoice, SourceAudio } from '@ledgerline/domain';
import { forListeners, getTrack, locateLocal, viewTracks, type Library } from '@ledgerline/library';
import { lackingEncoders, requireEncoders } from '@ledgerline/media';
import { knownFilesIn, loadSources } from '@ledgerline/store';
import { readLocalFacts } from '../audio/find-audio';
import { resolveEncodings } from '../encoding/resolve-encodings';
import { CopyWriteError } from './destination';
import { encodeTrack, requireFile } from './encode-track';
import type { EncodedFile, EncodeInput, EncodeOptions } from './encode-track';

const TRACK_ID = /^[0-9a-f]{20}$/;

export interface EncodeRequest extends EncodeOptions {
  /** A file's path, or a track's id. */
  source: string;
  profile: string;
  /** Each is `path=value`. */
  overrides: readonly string[];
  out: string;
}

/** A file that the library knows is taken as its track, so that it carries its edits. */
async function identify(
  { store }: Library,
  userId: string,
  source: string,
): Promise<{ input: EncodeInput; audio: SourceAudio }> {
  if (TRACK_ID.test(source) && !(await stat(source).catch(() => null))) {
    const track = await getTrack(store, source, userId);
    return { input: { trackId: source }, audio: deliveredAudio(track, track.part !== null) };
  }
  const path = await requireFile(source);
  const place = await locateLocal(await loadSources(store), path);
  const known = place ? await knownFilesIn(store, place.source.id, new Scope([place.path])) : [];
  const ids = known.filter(({ status }) => status === 'present').map(({ trackId }) => trackId);
  const [track] = await viewTracks(store, ids, userId);
  return {
    input: track ? { trackId: track.id } : { path },
    audio: (await readLocalFacts(path, source)).audio,
  };
}

/** Whoever changes a setting, or names a profile with a lower bit rate, wants the audio encoded. */
function choose(audio: SourceAudio, candidates: AudioEncoding[], request: EncodeRequest): EncodingChoice {
  const [only] = candidates;
  if (!only || candidates.length > 1) return chooseEncoding(audio, candidates);
  const isSmaller =
    !isBuiltInProfileName(request.profile) && (only.bitrate ?? Infinity) * 1.1 < (audio.bitrate ?? 0);
  return request.overrides.length > 0 || isSmaller ? only : chooseEncoding(audio, candidates, true);
}

/** What the `encode` command does. Of a target's profiles, those with the extension of `out` are preferred. */
export const encodeOne = forListeners(
  async (library, caller, request: EncodeRequest): Promise<EncodedFile> => {
    const { source, profile, overrides, out } = request;
    const all = await resolveEncodings(library, profile, overrides, { allowFiles: true });
    const named = all.filter(({ extension }) => `.${extension}` === extname(out).toLowerCase());
    const { input, audio } = await identify(library, caller.id, source);
    const choice = choose(audio, await encodableFirst(library, named.length > 0 ? named : all), request);
    await checkEncoders(library, [choice]);
    await mkdir(dirname(resolve(out)), { recursive: true }).catch((error: unknown) => {
      throw new CopyWriteError(out, error);
    });
    return encodeTrack(library, input, choice, out, request);
  },
);

/**
 * The candidates with those that this ffmpeg can make first, for `chooseEncoding`.
 * The others stay, as a source that fits one is copied.
 */
export async function encodableFirst(
  { config }: Pick<Library, 'config'>,
  candidates: readonly AudioEncoding[],
): Promise<AudioEncoding[]> {
  if (candidates.length < 2) return [...candidates];
  const lacking = await lackingEncoders(config.ffmpeg, candidates).catch(
    (error: unknown): AudioEncoding[] => {
      if (error instanceof LedgerlineError) return [];
      throw error;
    },
  );
  return [...candidates.filter((candidate) => !lacking.includes(candidate)), ...lacking];
}

/** To call before any work starts: names each encoder that the choices need and ffmpeg lacks. Copies need none. */
export function checkEncoders(
  { config }: Pick<Library, 'config'>,
  choices: readonly EncodingChoice[],
): Promise<void> {
  return requireEncoders(
    config.ffmpeg,
    [...new Set(choices)].filter((choice) => choice !== 'copy'),
  );
}
