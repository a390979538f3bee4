import { connectScrobbling, disconnectScrobbling, getScrobbling, type Scrobbling } from '@ledgerline/sources';
import { action } from '../command-context';
import { readPassword } from '../terminal/input';
import { count } from '../terminal/output';

function describe(scrobbling: Scrobbling | null): string[] {
  if (!scrobbling)
    return ['Your plays are sent nowhere. "ledgerline scrobble connect --token-stdin" changes that.'];
  const { url, account, waiting, skipped, problem } = scrobbling;
  return [
    `Your plays go to ${account} at ${url}. ${count(waiting, 'play')} waiting, ${skipped} skipped.`,
    ...(problem ? [`The last try failed: ${problem}`] : []),
  ];
}

export const status = action(async ({ library, caller, answer }) => {
  await answer(await getScrobbling(library, caller), describe);
});

export const connect = action(async ({ library, caller, answer }, url: string | undefined) => {
  await answer(await connectScrobbling(library, caller, { url, token: await readPassword() }), describe);
});

export const disconnect = action(async ({ library, caller, answer }) => {
  await disconnectScrobbling(library, caller);
  await answer(null, describe);
});
