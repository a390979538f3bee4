import { addressOf, describeRemoval, messageWithHint, notFound, quoted } from '@ledgerline/domain';
import {
  addSource,
  findSource,
  getSources,
  listScanProblems,
  listSkippedAudio,
  moveSource,
  setIgnorePatterns,
  setSourceReadOnly,
} from '@ledgerline/sources';
import { removeSource } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { confirm } from '../terminal/input';
import { AFTER_OTHER_WORK, count, tell } from '../terminal/output';
import { table } from '../terminal/table';
import { folderAddress, placeAddress } from './address';

export const add = action(
  async ({ library, caller, answer }, folder: string, flags: { readOnly?: boolean }) => {
    const { source, isNew, notes } = await addSource(library, caller, folderAddress(folder), {
      ...flags,
      ...AFTER_OTHER_WORK,
    });
    const { id, kind, name } = source;
    await answer({ id, kind, name, address: addressOf(source) }, ({ address }) => [
      isNew
        ? `Added "${name}" (${address}). "ledgerline scan" reads its files.`
        : `That folder is already covered by "${name}" (${address}).`,
    ]);
    for (const note of notes) tell(messageWithHint(note));
  },
);

export const move = action(
  async ({ library, caller, answer }, typed: string, folder: string, force?: boolean) => {
    const { id } = await findSource(library, caller, await placeAddress(library, caller, typed));
    const { source, ...counts } = await moveSource(library, caller, id, folderAddress(folder), {
      force,
      ...AFTER_OTHER_WORK,
    });
    const { kind, name, root } = source;
    await answer({ id, kind, name, address: root, ...counts }, ({ tracks, found, files }) => [
      `Moved "${name}" to ${root}, which holds ${found} of its ${count(tracks, 'track')} among ${count(files, 'file')}. "ledgerline scan" reads them.`,
    ]);
  },
);

export const setReadOnly = action(async ({ library, caller, answer }, typed: string, readOnly: boolean) => {
  const { id, kind, name } = await findSource(library, caller, await placeAddress(library, caller, typed));
  await setSourceReadOnly(library, caller, id, readOnly);
  await answer({ id, kind, name, readOnly }, () => [`"${name}" is ${readOnly ? 'read-only' : 'writable'}.`]);
});

export const remove = action(async ({ library, caller, answer }, typed: string, agreed?: boolean) => {
  const source = await findSource(library, caller, await placeAddress(library, caller, typed));
  const sources = await getSources(library, caller);
  const { tracks = 0, missing = 0, insideId } = sources.find(({ id }) => id === source.id) ?? {};
  const outer = sources.find(({ id }) => id === insideId);
  await confirm(
    `This removes "${source.name}" (${addressOf(source)}). ${describeRemoval(tracks + missing, outer?.name)}`,
    agreed,
  );
  await answer(
    await removeSource(library, caller, source.id, AFTER_OTHER_WORK),
    ({ name, tracksForgotten, tracksKept }) => [
      `Removed "${name}" and ${count(tracksForgotten, 'track')}.`,
      ...(tracksKept > 0 ? [`Other sources took over ${count(tracksKept, 'track')}.`] : []),
    ],
  );
});

export const list = action(async ({ library, caller, answer }) => {
  await answer(await getSources(library, caller), (sources) => {
    if (sources.length === 0)
      return ['There are no sources yet. Add one with "ledgerline source add FOLDER".'];
    const rows = sources.map((one) => [
      one.id,
      one.name,
      one.state,
      one.tracks,
      one.missing,
      one.problems,
      one.skipped,
      one.readOnly ? `${one.address} (read-only)` : one.address,
    ]);
    return [
      ...table(['ID', 'NAME', 'STATE', 'TRACKS', 'MISSING', 'PROBLEMS', 'SKIPPED', 'FOLDER'], rows),
      ...sources.filter((one) => one.message !== null).map(messageWithHint),
      ...sources.flatMap(({ name, note }) => (note === null ? [] : `${name}: ${note}`)),
    ];
  });
});

export const problems = action(async ({ library, caller, answer }) => {
  const skips = (await getSources(library, caller)).some((source) => source.skipped > 0);
  if (skips) tell('Some audio was skipped, and not read at all. "ledgerline source skipped" says why.');
  await answer(await listScanProblems(library, caller), (files) =>
    files.length > 0
      ? files.map(({ location, message }) => `${location}: ${message}`)
      : ['Every file could be read.'],
  );
});

export const skipped = action(async ({ library, caller, answer }, typed?: string) => {
  const source =
    typed === undefined
      ? undefined
      : await findSource(library, caller, await placeAddress(library, caller, typed));
  await answer(await listSkippedAudio(library, caller, source?.id), (items) =>
    items.length > 0
      ? items.map(({ location, isFolder, reason }) => `${location}${isFolder ? '/' : ''}: ${reason}`)
      : ['No audio was skipped.'],
  );
});

export const ignore = action(
  async (
    { library, caller, answer },
    typed: string,
    given: string[],
    flags: { remove?: boolean; clear?: boolean },
  ) => {
    const {
      id,
      name,
      ignore: before = [],
    } = await findSource(library, caller, await placeAddress(library, caller, typed));
    // An argument is never meant as a comment.
    const named = given.map((pattern) => pattern.normalize('NFC').replace(/^#/, '\\#'));
    const unknown = flags.remove ? named.find((pattern) => !before.includes(pattern)) : undefined;
    if (unknown !== undefined) throw notFound(`"${name}" has no pattern ${quoted(unknown)}.`);
    const kept = flags.clear ? [] : before.filter((pattern) => !named.includes(pattern));
    const { ignore: patterns = [] } = await setIgnorePatterns(
      library,
      caller,
      id,
      flags.remove ? kept : [...kept, ...named],
    );
    await answer({ id, name, patterns }, () =>
      patterns.length > 0 ? patterns : [`"${name}" has no patterns.`],
    );
    if (named.length > 0 || flags.clear)
      tell('A running server applies this by itself, and "ledgerline scan" does too.');
  },
);
