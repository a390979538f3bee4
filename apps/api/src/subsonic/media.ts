import { streamFormatNamed } from '@ledgerline/domain';
import type { StreamRequest } from '@ledgerline/domain';
import { isStandInAlbum, getPlaylistPage } from '@ledgerline/library';
import type { Track } from '@ledgerline/library';
import { coverOf } from '@ledgerline/sources';
import { openStream } from '@ledgerline/transfer';
import { sendCover } from '../covers/send-cover';
import { sendStream } from '../streaming/send-stream';
import type { Call, Endpoints } from './call';
import { notFound, unlessNotFound } from './failures';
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

  download: (call) => sendAudio(call, { format: 'raw' }),

  async getCoverArt(call) {
    const { library, caller, parameters, request, response } = call;
    const id = await pictureIdOf(call, parameters.required('id'));
    sendCover(await coverOf(library, caller, id, parameters.integer('size') || undefined), request, response);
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
  if (subject?.kind === 'song' || (subject?.kind === 'album' && !isStandInAlbum(id))) return id;
  if (subject?.kind === 'artist' && subject.artist.coverAlbumId)
    return pictureIdOf(call, subject.artist.coverAlbumId);
  const track = subject ? (await firstTracksOf(call, subject, 1))[0] : await firstOfPlaylist(call, id);
  if (!track) throw notFound('cover', id);
  return track.albumId ?? track.id;
}

async function firstOfPlaylist({ library, caller }: Call, id: string): Promise<Track | undefined> {
  return (await unlessNotFound(getPlaylistPage(library, caller, id, { limit: 1 })))?.items[0]?.track;
}
