import { messageWithHint, unavailable } from '@ledgerline/domain';
import {
  exportOpml,
  listEpisodes,
  listPodcasts,
  refreshEveryPodcast,
  refreshPodcast,
  subscribePodcast,
  unsubscribePodcast,
} from '@ledgerline/sources';
import type { FeedRefresh } from '@ledgerline/sources';
import { action } from '../command-context';
import { count, print } from '../terminal/output';
import { table } from '../terminal/table';
import { clockTime } from '../tracks/template';

const NO_PODCASTS = 'There are no podcasts yet. Add one with "ledgerline podcast subscribe URL".';

export const subscribe = action(async ({ library, caller, answer }, url: string) => {
  const { podcast, isNew } = await subscribePodcast(library, caller, url);
  await answer(podcast, ({ id, title, episodes }) => [
    `${isNew ? 'Subscribed' : 'Already subscribed'} to "${title}" (${id}), with ${count(episodes, 'episode')}.`,
  ]);
});

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listPodcasts(library, caller), (podcasts) => {
    if (podcasts.length === 0) return [NO_PODCASTS];
    const rows = podcasts.map((one) => [
      one.id,
      one.title,
      one.episodes,
      one.checkedAt ?? 'never',
      one.location,
    ]);
    return [
      ...table(['ID', 'TITLE', 'EPISODES', 'CHECKED', 'ADDRESS'], rows),
      ...podcasts.flatMap(({ title, error, hint }) =>
        error === null ? [] : `${title}: ${messageWithHint({ message: error, hint })}`,
      ),
    ];
  });
});

export const episodes = action(
  async ({ library, caller, answer }, feed: string | undefined, limit: number | undefined) => {
    await answer((await listEpisodes(library, caller, { feed, limit })).items, (items) => {
      if (items.length === 0)
        return ['There are no episodes. "ledgerline podcast refresh" looks for new ones.'];
      const rows = items.map((one) => [
        one.id,
        one.publishedAt?.slice(0, 10) ?? null,
        one.album,
        one.title,
        clockTime(one.durationMs),
        clockTime(one.positionMs),
        one.playCount || null,
      ]);
      return table(['ID', 'DATE', 'PODCAST', 'TITLE', 'TIME', 'RESUME', 'PLAYS'], rows);
    });
  },
);

export const refresh = action(async ({ library, caller, answer }, feed: string | undefined) => {
  const results =
    feed === undefined
      ? await refreshEveryPodcast(library, caller)
      : [await refreshPodcast(library, caller, feed)];
  await answer(results, () => (results.length === 0 ? [NO_PODCASTS] : results.map(describeRefresh)));
  const failures = results.filter(({ error }) => error !== null);
  const [first] = failures;
  if (!first) return;
  throw unavailable(
    `${count(failures.length, 'podcast')} could not be refreshed. "${first.title}": ${first.error}`,
    first.hint,
  );
});

export const unsubscribe = action(async ({ library, caller, answer }, feed: string) => {
  await answer(await unsubscribePodcast(library, caller, feed), ({ title, episodes }) => [
    `Unsubscribed from "${title}", and forgot its ${count(episodes, 'episode')}.`,
  ]);
});

export const exportSubscriptions = action(async ({ library, caller, json }) => {
  const opml = await exportOpml(library, caller);
  await print(json ? `${JSON.stringify({ opml })}\n` : opml);
});

function describeRefresh({ title, added, updated, error, hint }: FeedRefresh): string {
  if (error !== null) return `${title}: ${messageWithHint({ message: error, hint })}`;
  return `${title}: ${count(added, 'new episode')}, ${updated} updated.`;
}
