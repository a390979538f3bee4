import { openTrack } from '@ledgerline/library';
import {
  getLibraryItem,
  getPodcast,
  listEpisodes,
  listPodcasts,
  requestPodcastRefresh,
  subscribePodcast,
  unsubscribePodcast,
} from '@ledgerline/sources';
import type { LibraryItem, Podcast } from '@ledgerline/sources';
import { LARGEST_PAGE } from './call';
import type { Call, Endpoints } from './call';
import type { Fields } from './envelope';
import { noSuch } from './failures';
import { fileFields, seconds } from './song-fields';

export const PODCASTS: Endpoints = {
  async getPodcasts(call) {
    const id = call.parameters.optional('id');
    const podcasts =
      id === undefined
        ? await listPodcasts(call.library, call.caller)
        : [await getPodcast(call.library, call.caller, id)];
    const withEpisodes = call.parameters.flag('includeEpisodes') ?? true;
    const channel: Fields[] = [];
    for (const podcast of podcasts) {
      const episode = withEpisodes ? await episodesOf(call, { feed: podcast.id }) : undefined;
      channel.push({ ...channelFields(podcast), episode });
    }
    return { podcasts: { channel } };
  },

  async getNewestPodcasts(call) {
    const limit = call.parameters.count('count', 20, LARGEST_PAGE);
    return { newestPodcasts: { episode: await episodesOf(call, { limit }) } };
  },

  async getPodcastEpisode({ library, caller, parameters }) {
    const { id, type } = await openTrack(library, caller, parameters.required('id'));
    if (type !== 'podcast-episode') throw noSuch('episode', id);
    return { podcastEpisode: episodeFields(await getLibraryItem(library, caller, id)) };
  },

  async createPodcastChannel({ library, caller, parameters, stopping }) {
    await subscribePodcast(library, caller, parameters.required('url'), stopping);
  },

  async deletePodcastChannel({ library, caller, parameters }) {
    await unsubscribePodcast(library, caller, parameters.required('id'));
  },

  async refreshPodcasts({ library, caller, queue }) {
    await requestPodcastRefresh(library, caller, queue);
  },
};

async function episodesOf(
  { library, caller }: Call,
  choice: { feed?: string; limit?: number },
): Promise<Fields[]> {
  const { items } = await listEpisodes(library, caller, choice);
  return items.map((episode) => ({
    ...episodeFields(episode),
    playCount: episode.playCount,
    bookmarkPosition: episode.positionMs ?? undefined,
  }));
}

function channelFields(podcast: Podcast): Fields {
  return {
    id: podcast.id,
    url: podcast.location,
    title: podcast.title ?? podcast.location,
    description: podcast.description ?? undefined,
    originalImageUrl: podcast.image ?? undefined,
    // Apps hide a channel in error, though its episodes still play.
    status: podcast.error !== null && podcast.episodes === 0 ? 'error' : 'completed',
    errorMessage: podcast.error ?? undefined,
  };
}

/** Every episode can be played at once from its publisher, which the protocol calls completed. */
function episodeFields(episode: LibraryItem): Fields {
  const { suffix, contentType } = fileFields(new URL(episode.location).pathname);
  return {
    id: episode.id,
    streamId: episode.id,
    channelId: episode.sourceId,
    parent: episode.sourceId,
    isDir: false,
    type: 'podcast',
    status: 'completed',
    title: episode.title ?? 'Untitled',
    album: episode.album ?? undefined,
    artist: episode.artist ?? undefined,
    description: episode.description ?? undefined,
    publishDate: episode.publishedAt ?? undefined,
    duration: seconds(episode.durationMs),
    size: episode.size ?? undefined,
    suffix,
    contentType: episode.mediaType ?? contentType,
  };
}
