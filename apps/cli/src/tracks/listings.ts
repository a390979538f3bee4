import { pathToFileURL } from 'node:url';
import type { Track } from '@ledgerline/library';
import { trackCsv } from '@ledgerline/upkeep';
import { oneLine } from '../terminal/output';
import { table } from '../terminal/table';
import { clockTime, compileTemplate } from './template';

/** Turns pages of tracks into text as they come, so a long listing starts at once. */
export interface Listing {
  page(tracks: readonly Track[], isFirst: boolean): string;
  end(total: number): string;
}

const lines = (texts: readonly string[]): string => texts.map((text) => `${text}\n`).join('');

export const JSON_LISTING: Listing = {
  page: (tracks, isFirst) =>
    tracks.map((track, index) => `${isFirst && index === 0 ? '[' : ','}\n${JSON.stringify(track)}`).join(''),
  end: (total) => (total === 0 ? '[]\n' : '\n]\n'),
};

export const CSV_LISTING: Listing = { page: trackCsv, end: () => '' };

export const M3U_LISTING: Listing = {
  page: (tracks, isFirst) => lines([...(isFirst ? ['#EXTM3U'] : []), ...tracks.flatMap(m3uEntry)]),
  end: () => '',
};

export function templateListing(template: string): Listing {
  const render = compileTemplate(template);
  return { page: (tracks) => lines(tracks.map(render)), end: () => '' };
}

/** Columns can be aligned only once every row is known. */
export function tableListing(): Listing {
  const all: Track[] = [];
  return {
    page: (tracks) => {
      all.push(...tracks);
      return '';
    },
    end: (total) => (total === 0 ? '' : lines(trackTable(all))),
  };
}

function m3uEntry(track: Track): string[] {
  const seconds = track.durationMs === null ? -1 : Math.round(track.durationMs / 1000);
  const name = [track.artist, track.title].filter(Boolean).join(' - ');
  return [`#EXTINF:${seconds},${oneLine(name)}`, m3uAddress(track)];
}

function m3uAddress({ driveId, location }: Track): string {
  if (driveId !== null)
    return `https://drive.google.com/uc?export=download&id=${encodeURIComponent(driveId)}`;
  return /[\r\n]/.test(location) ? pathToFileURL(location).href : location;
}

export function trackTable(tracks: readonly Track[]): string[] {
  const rows = tracks.map((track) => [
    track.id,
    track.artist,
    track.album,
    track.position ?? track.trackNumber,
    track.status === 'missing' ? `(missing) ${track.title ?? ''}` : track.title,
    track.year,
    clockTime(track.durationMs),
  ]);
  return table(['ID', 'ARTIST', 'ALBUM', '#', 'TITLE', 'YEAR', 'TIME'], rows);
}
