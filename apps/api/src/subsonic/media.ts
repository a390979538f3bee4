import { streamFormatNamed, type Lyrics, type StreamRequest } from '@ledgerline/domain';
import {
  findTracks,
  idsOfTracks,
  getPlaylistPage,
  isLooseAlbum,
  openTrack,
  type Track,
} from '@ledgerline/library';
import { artistCover, coverOf, trackExtras } from '@ledgerline/sources';
import { archiveAlbum, archivePlaylist, openStream } from '@ledgerline/transfer';
import { sendCover } from '../streaming/covers.controller';
import { sendArchive, sendStream } from '../streaming/send-stream';
import { noSuch, unlessNotFound } from './failures';
import { matching, named } from './filters';
import type { Call, Endpoints } from './parameters';
import { avatarOf, blankCover } from './placeholders';
import { firstTracksOf, subjectOf } from './subjects';

export const MEDIA: Endpoints = {
  stream(call) {
    const { parameters } = call;
    return sendAudio(call, {
      // Apps offer formats that no server need have, and play whatever comes.
      format: streamFormatNamed(parameters.optional('format') ?? ''),
      maxBitrate: parameters.integer('maxBitRate'),
      offsetSeconds: parameters.number('timeOffset'),
      promiseLength: parameters.flag('estimateContentLength'),
    });
  },

  async download(call) {
    const { library, caller, parameters, request, response, stopping } = call;
    const id = parameters.required('id');
    if ((await idsOfTracks(library, caller, [id])).size > 0) return sendAudio(call, { format: 'raw' });
    const archive =
      (await unlessNotFound(archiveAlbum(library, caller, id))) ??
      (await unlessNotFound(archivePlaylist(library, caller, id)));
    if (!archive) throw noSuch('song, album or playlist', id);
    await sendArchive(request, response, stopping, archive);
  },

  getAvatar({ parameters, request, response }) {
    sendCover(avatarOf(parameters.required('username')), request, response);
    return {};
  },

  async getCoverArt(call) {
    const { library, caller, parameters, request, response } = call;
    const [id, size] = [parameters.required('id'), parameters.integer('size') || undefined];
    const cover =
      (await unlessNotFound(artistCover(library, caller, id, size))) ??
      (await unlessNotFound(coverOf(library, caller, await pictureIdOf(call, id), size)));
    sendCover(cover ?? blankCover(), request, response);
  },
};

function sendAudio(
  { library, caller, parameters, request, response, stopping }: Call,
  wanted: StreamRequest,
): Promise<void> {
  const id = parameters.required('id');
  return sendStream(request, response, stopping, (signal) => openStream(library, caller, id, wanted, signal));
}

/** The song or album whose picture stands for an id. A folder or a playlist shows that of its first song. */
async function pictureIdOf(call: Call, id: string): Promise<string> {
  const subject = await unlessNotFound(subjectOf(call, id));
  if (subject?.kind === 'song' || (subject?.kind === 'album' && !isLooseAlbum(id))) return id;
  if (subject?.kind === 'artist' && subject.artist.coverAlbumId)
    return pictureIdOf(call, subject.artist.coverAlbumId);
  const track = subject ? (await firstTracksOf(call, subject, 1))[0] : await firstOfPlaylist(call, id);
  if (!track) throw noSuch('cover', id);
  return track.albumId ?? track.id;
}

async function firstOfPlaylist({ library, caller }: Call, id: string): Promise<Track | undefined> {
  return (await unlessNotFound(getPlaylistPage(library, caller, id, { limit: 1 })))?.items[0]?.track;
}

/** How many recordings of one song are looked into. */
const MOST_TRIES = 3;

export const LYRICS: Endpoints = {
  async getLyricsBySongId(call) {
    const track = await openTrack(call.library, call.caller, call.parameters.required('id'));
    const structuredLyrics = (await lyricsOf(call, track)).map(({ language, synced, lines }) => ({
      displayArtist: track.artist ?? undefined,
      displayTitle: track.title ?? undefined,
      lang: language ?? 'und',
      synced,
      line: lines.map(({ startMs, text }) => ({ start: startMs ?? undefined, value: text })),
    }));
    return { lyricsList: { structuredLyrics } };
  },

  async getLyrics(call) {
    const [artist, title] = [call.parameters.optional('artist'), call.parameters.optional('title')];
    const filter = matching(named('title', title), named('artist', artist));
    for (const track of title === undefined
      ? []
      : (await findTracks(call.library, call.caller, filter, MOST_TRIES)).items) {
      const value = (await lyricsOf(call, track))[0]?.lines.map((line) => line.text).join('\n');
      if (value)
        return { lyrics: { artist: track.artist ?? undefined, title: track.title ?? undefined, value } };
    }
    return { lyrics: { value: '' } };
  },
};

async function lyricsOf({ library, caller }: Call, { id, type }: Track): Promise<Lyrics[]> {
  return type === 'song'
    ? ((await trackExtras(library, caller, id, { kinds: ['lyrics'] })).lyrics ?? [])
    : [];
}
