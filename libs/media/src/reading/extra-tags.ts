import type { LyricLine, MusicBrainzIds } from '@ledgerline/domain';
import { MAX_VALUES, plainName } from './tag-block';

/** The number that ID3, FLAC and ASF give a front cover. */
export const FRONT_COVER = 3;
const MAX_PICTURES = 8;

/** ffmpeg adds a language to the name, as in `lyrics-eng`. */
const LYRICS_NAME = /^(?:©LYR|USLT|(?:UN)?SYNCEDLYRICS|LYRICS([A-Z]{3})?)$/;
/** Quod Libet adds a colon and the user's address to the name. */
const RATING_NAME = /^(?:(?:RATING|PLAYCOUNT):|(?:POPM|(?:FMPS|SHAREDUSER)?RATING|RATE|(?:FMPS)?PLAYCOUNT)$)/;
const UUID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;

/** Taggers kept the old names when MusicBrainz renamed its tracks to recordings and its albums to releases. */
const MUSICBRAINZ_NAMES = new Map<string, keyof MusicBrainzIds>([
  ['TRACKID', 'recording'],
  ['RELEASETRACKID', 'track'],
  ['ALBUMID', 'release'],
  ['RELEASEGROUPID', 'releaseGroup'],
  ['ARTISTID', 'artist'],
  ['ALBUMARTISTID', 'releaseArtist'],
  ['WORKID', 'work'],
]);

export interface EmbeddedLyrics {
  language: string | null;
  /** Plain or LRC text, or lines that came with their times. */
  words: string | LyricLine[];
}

/** Gathers what a scan steps over, as the tag readers come across it. */
export class ExtraTags {
  /** Unchecked bytes, a front cover first. */
  readonly pictures: Buffer[] = [];
  readonly lyrics: EmbeddedLyrics[] = [];
  readonly musicBrainz: MusicBrainzIds = {};
  /** Ratings and play counts, each by its plain name, in the scale of the player that wrote it. */
  readonly ratings = new Map<string, string>();
  private hasFrontCover = false;

  constructor(private readonly withPictures: boolean) {}

  /** Readers ask first, as a picture is costly to fetch. */
  get wantsPicture(): boolean {
    return this.withPictures && !this.hasFrontCover && this.pictures.length < MAX_PICTURES;
  }

  addPicture(type: number, bytes: Buffer): void {
    if (!this.wantsPicture || bytes.length === 0) return;
    this.hasFrontCover = type === FRONT_COVER;
    this.pictures[this.hasFrontCover ? 'unshift' : 'push'](bytes);
  }

  /** FLAC's picture block, which Ogg files hold too. */
  addPictureBlock(block: Buffer): void {
    const after = (at: number): number =>
      at + 4 <= block.length ? at + 4 + block.readUInt32BE(at) : Infinity;
    const lengthAt = after(after(4)) + 16;
    if (after(lengthAt) > block.length) return;
    this.addPicture(block.readUInt32BE(0), block.subarray(lengthAt + 4, after(lengthAt)));
  }

  addLyrics(words: EmbeddedLyrics['words'], language = ''): void {
    const isKnown = /^(?!xxx|und)[a-z]{3}$/i.test(language);
    if (this.lyrics.length < MAX_VALUES)
      this.lyrics.push({ language: isKnown ? language.toLowerCase() : null, words });
  }

  addText(name: string, text: string): void {
    const plain = plainName(name);
    const rating = RATING_NAME.exec(plain)?.[0];
    if (rating && !this.ratings.has(rating) && Number.parseFloat(text.replace(',', '.')) > 0)
      this.ratings.set(rating, text);
    const lyrics = LYRICS_NAME.exec(plain);
    if (lyrics) return this.addLyrics(text, lyrics[1]);
    const kind = MUSICBRAINZ_NAMES.get(/^MUSICBRAINZ\/?(.*)/.exec(plain)?.[1] ?? '');
    const ids = kind && text.toLowerCase().match(UUID);
    if (ids)
      this.musicBrainz[kind] = [...new Set([...(this.musicBrainz[kind] ?? []), ...ids])].slice(0, MAX_VALUES);
  }
}
