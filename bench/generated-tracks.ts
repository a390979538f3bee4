import { derivedId, listeningStream, newBatch, OWNER_ID, trackStream } from '@ledgerline/domain';
import type { ListeningEvent, StreamChange, TrackEvent } from '@ledgerline/domain';
import { appendEvents, type Store } from '@ledgerline/store';

const BATCH = 1000;
const DAY_MS = 86_400_000;
const GENRES = 'Rock,Pop,Jazz,Classical,Folk,Électronique,Hip-Hop,Blues,Metal,Country,Soul,Reggae'.split(',');
const COMMON_WORDS = "the love of you night in my don't time blue heart day song rain home".split(' ');
const SYLLABLES = 'ba ren to mi sol ka der lu vin est or na pe chi gra mon ty wel fa ös dri us ha jo'.split(
  ' ',
);

/** A number from 0 up to 1 that is the same in every run. */
function chance(purpose: string, index: number): number {
  return parseInt(derivedId(purpose, String(index)).slice(0, 8), 16) / 2 ** 32;
}

/** Early items come up more often, as words and genres do. */
function favouring(items: readonly string[], draw: number): string {
  return items[Math.floor(draw ** 2 * items.length)] ?? '';
}

function madeUpWord(draw: number): string {
  const digits = [...Math.floor(draw * SYLLABLES.length ** 3).toString(SYLLABLES.length)];
  return digits.map((digit) => SYLLABLES[parseInt(digit, SYLLABLES.length)]).join('');
}

function phrase(purpose: string, index: number): string {
  const [first, second] = [chance(purpose, index), chance(`${purpose} again`, index)];
  const words = [madeUpWord(first), favouring(COMMON_WORDS, second), madeUpWord((second * 997) % 1)];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(' ');
}

export function artistName(index: number): string {
  return `${madeUpWord(chance('first name', index))} ${madeUpWord(chance('last name', index))}`;
}

/** Ten tracks an album and five albums an artist. One track in five has been played, and half of those rated. */
function changesOf(index: number): StreamChange[] {
  const [id, albumIndex, trackNumber] = [
    derivedId('track', String(index)),
    Math.floor(index / 10),
    (index % 10) + 1,
  ];
  const [title, album, artist] = [
    phrase('title', index),
    phrase('album', albumIndex),
    artistName(Math.floor(albumIndex / 5)),
  ];
  const draw = chance('track', index);
  const daysAgo = (days: number): string => new Date(Date.now() - days * DAY_MS).toISOString();
  const tags = {
    title,
    artist,
    album,
    albumArtist: artist,
    trackNumber,
    year: 1960 + Math.floor(chance('year', albumIndex) * 65),
    genre: favouring(GENRES, chance('genre', albumIndex)),
    durationMs: 120_000 + Math.floor(draw * 300_000),
  };
  const audio = {
    codec: 'mp3',
    container: 'mpeg',
    bitrate: 256_000,
    sampleRate: 44_100,
    channels: 2,
    lossless: false,
  };
  const place = { sourceId: 'music', path: `${artist}/${album}/${trackNumber} ${title}.mp3` };
  const content = { size: tags.durationMs * 32, fingerprint: derivedId('audio', id), tags, audio };
  const events: TrackEvent[] = [
    { type: 'TrackAdded', data: { place, content, guesses: { title, artist, album } } },
  ];
  const own: ListeningEvent[] = [];
  if (draw < 0.2)
    own.push({
      type: 'PlaysImported',
      data: { count: Math.ceil(0.2 / (draw + 0.001)), lastPlayedAt: daysAgo(chance('played', index) * 900) },
    });
  if (draw < 0.1) own.push({ type: 'RatingChanged', data: { rating: 1 + (index % 5) } });
  return [
    { stream: trackStream(id), expectedVersion: 0, events },
    { stream: listeningStream(OWNER_ID, id), expectedVersion: 0, events: own },
  ];
}

export async function generateTracks(store: Store, count: number): Promise<void> {
  for (let start = 0; start < count; start += BATCH) {
    const changes = Array.from({ length: Math.min(BATCH, count - start) }, (_, offset) =>
      changesOf(start + offset),
    );
    await store.write((tx) => appendEvents(tx, newBatch('scanner'), changes.flat()));
  }
}
