import { openTrack } from '@ledgerline/library';
import {
  addStation,
  getLibraryItem,
  getPodcast,
  listEpisodes,
  listPodcasts,
  listStations,
  removeStation,
  requestPodcastRefresh,
  subscribePodcast,
  unsubscribePodcast,
} from '@ledgerline/sources';
import type { LibraryItem, Podcast } from '@ledgerline/sources';
import type { Fields } from './envelope';
import { noSuch } from './failures';
import { LARGEST_PAGE, type Call, type Endpoints } from './parameters';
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

export const RADIO: Endpoints = {
  async getInternetRadioStations({ library, caller }) {
    const internetRadioStation = (await listStations(library, caller)).map(
      ({ id, title, location, homePage }) => ({
        id,
        name: title ?? location,
        streamUrl: location,
        homePageUrl: homePage ?? undefined,
      }),
    );
    return { internetRadioStations: { internetRadioStation } };
  },

  async createInternetRadioStation(call) {
    await putStation(call);
  },

  /** A station is known by its address, so a new address makes a new station in place of the old. */
  async updateInternetRadioStation(call) {
    const { library, caller, parameters } = call;
    const id = parameters.required('id');
    const old = (await listStations(library, caller)).find((station) => station.id === id);
    if (!old) throw noSuch('station', id);
    const station = await putStation(call, old);
    if (station.id !== id) await removeStation(library, caller, id);
  },

  async deleteInternetRadioStation({ library, caller, parameters }) {
    await removeStation(library, caller, parameters.required('id'));
  },
};

async function putStation({ library, caller, parameters }: Call, old?: LibraryItem): Promise<LibraryItem> {
  const wanted = {
    url: parameters.required('streamUrl'),
    title: parameters.required('name'),
    homePage: parameters.optional('homepageUrl'),
    genre: old?.genre ?? undefined,
  };
  const { station } = await addStation(library, caller, wanted, old !== undefined);
  return station;
}
