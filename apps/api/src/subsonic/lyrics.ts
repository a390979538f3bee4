import type { Lyrics } from '@ledgerline/domain';
import { findTracks, openTrack } from '@ledgerline/library';
import type { Track } from '@ledgerline/library';
import { trackExtras } from '@ledgerline/sources';
import type { Call, Endpoints } from './call';
import { matching, named } from './filters';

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
