import { addressOf, messageWithHint } from '@ledgerline/domain';
import { addSource, findSource, getSources, listScanProblems, setSourceReadOnly } from '@ledgerline/sources';
import { removeSource } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { confirm } from '../terminal/input';
import { AFTER_OTHER_WORK, count } from '../terminal/output';
import { table } from '../terminal/table';
import { folderAddress, placeAddress } from './address';

export const add = action(
  async ({ library, caller, answer }, folder: string, flags: { readOnly?: boolean }) => {
    const { source, isNew } = await addSource(library, caller, folderAddress(folder), flags);
    const { id, kind, name } = source;
    await answer({ id, kind, name, address: addressOf(source) }, ({ address }) => [
      isNew
        ? `Added "${name}" (${address}). "ledgerline scan" reads its files.`
        : `That folder is already covered by "${name}" (${address}).`,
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
  const { tracks = 0, missing = 0 } =
    (await getSources(library, caller)).find(({ id }) => id === source.id) ?? {};
  await confirm(
    `This forgets "${source.name}" (${addressOf(source)}) and its ${count(tracks + missing, 'track')} for good, with their edits, ratings and playlist places. The files stay.`,
    agreed,
  );
  await answer(
    await removeSource(library, caller, source.id, AFTER_OTHER_WORK),
    ({ name, tracksForgotten }) => [`Removed "${name}" and ${count(tracksForgotten, 'track')}.`],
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
      one.readOnly ? `${one.address} (read-only)` : one.address,
    ]);
    return [
      ...table(['ID', 'NAME', 'STATE', 'TRACKS', 'MISSING', 'PROBLEMS', 'FOLDER'], rows),
      ...sources.filter((one) => one.message !== null).map(messageWithHint),
    ];
  });
});

export const problems = action(async ({ library, caller, answer }) => {
  await answer(await listScanProblems(library, caller), (files) =>
    files.length > 0
      ? files.map(({ location, message }) => `${location}: ${message}`)
      : ['Every file could be read.'],
  );
});
