import { retune, STEADY_RADIO_SECONDS, type Tuning } from '@ledgerline/domain';
import { api, ApiError, isUnreachable } from '../../api/client';
import type { Track } from '../../api/generated/openapi';
import { durationOf } from '../tracks';
import { Feed } from './feed';
import { watchProgress } from './watchdog';
import { stationUrls, streamUrl, waysToPlay, type Way } from './ways';

const NEAR_JOIN_SECONDS = 0.4;
const LEAST_HEADWAY_MS = 1000;
/** A transcode of less than this may hold no audio at all. */
const LAST_MOMENT_MS = 250;
/** An episode that ends this far short of its length has lost its host. */
const MOST_SHORTFALL_MS = 5000;

export interface DeckListener {
  /** The position, the measured length or the wait for audio has changed. */
  moved(): void;
  /** The track has ended, and `deck.track` is now the one that was set to follow it. */
  joined(finished: Track): void;
  ended(): void;
  failed(error: unknown): void;
  /** Something else paused or resumed the element: a phone call, or headphones pulled out. */
  toggled(isPlaying: boolean): void;
}

/** Plays a track on one element, by the first way that works, and then those that can be joined to it. */
export class Deck {
  private ways: Way[];
  private feed: Feed | null = null;
  private tuning: Tuning | null = null;
  private following: readonly Track[] = [];
  private attempt = new AbortController();
  /** The time in the track at which the element's own time begins, when it fetches for itself. */
  private origin = 0;
  private serverError: ApiError | null = null;
  private isPlaying = false;
  private joinTimer = 0;
  /** Where it last took up a stream that had broken off. */
  private reopenedAtMs = -Infinity;
  /** Where this attempt began or last jumped to, and whether it has been seen to play on from there. */
  private cue = { positionMs: 0, isPassed: false };
  /** It was sent to the very end of a transcode, where there is nothing to open. */
  private isSpent = false;
  /** Some of it has been heard, by any way. */
  hasPlayed = false;

  constructor(
    readonly element: HTMLAudioElement,
    public track: Track,
    positionMs: number,
    public listener: DeckListener | null,
  ) {
    this.ways = waysToPlay(track);
    if (track.type === 'radio') this.tuneIn();
    else this.open(positionMs / 1000);
  }

  get positionMs(): number {
    return 1000 * Math.max(0, this.feed?.seconds ?? this.origin + this.element.currentTime);
  }

  /** Only where the library may not know better. */
  get measuredMs(): number | null {
    const { duration } = this.element;
    return this.track.type !== 'song' && Number.isFinite(duration) ? duration * 1000 : null;
  }

  get isWaiting(): boolean {
    return this.element.readyState < HTMLMediaElement.HAVE_FUTURE_DATA;
  }

  /** An element goes back to its default rate with each new source. */
  setSpeed(speed: number): void {
    const { element } = this;
    if (element.playbackRate !== speed || element.defaultPlaybackRate !== speed)
      element.playbackRate = element.defaultPlaybackRate = speed;
  }

  setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    if (!isPlaying) this.element.pause();
    else if (this.isSpent) queueMicrotask(() => this.listener?.ended());
    else if (this.element.paused && !this.element.ended && this.element.hasAttribute('src')) this.start();
  }

  seek(positionMs: number): void {
    const seconds = positionMs / 1000;
    this.cue = { positionMs, isPassed: false };
    if (!this.feed && !this.ways[0]?.format) this.element.currentTime = seconds;
    else if (!this.feed?.seek(seconds)) this.open(seconds);
  }

  setFollowing(tracks: readonly Track[]): void {
    this.following = tracks;
    const ways = tracks.flatMap((track) => waysToPlay(track).slice(0, 1));
    const firstPlain = ways.findIndex(({ fed }) => !fed);
    this.feed?.setFollowing(firstPlain < 0 ? ways : ways.slice(0, firstPlain));
  }

  close(): void {
    this.listener = null;
    this.attempt.abort();
    this.unload();
  }

  private unload(): void {
    this.element.removeAttribute('src');
    this.element.load();
  }

  private get leftAfterCueMs(): number {
    return (durationOf(this.track, this.measuredMs) ?? Infinity) - this.cue.positionMs;
  }

  private open(seconds: number): void {
    const [way] = this.ways;
    if (!way) return;
    const signal = this.newAttempt(way.fed);
    this.cue = { positionMs: seconds * 1000, isPassed: false };
    this.isSpent = way.format !== undefined && seconds > 0 && this.leftAfterCueMs < LAST_MOMENT_MS;
    if (this.isSpent) {
      this.origin = seconds;
      this.unload();
      return this.setPlaying(this.isPlaying);
    }
    if (way.fed) {
      this.feed = new Feed(this.element, way, seconds, signal, (error) => this.tryNextWay(error));
      this.setFollowing(this.following);
    } else {
      this.origin = way.format ? seconds : 0;
      this.element.src = streamUrl(way, seconds);
      this.element.currentTime = seconds - this.origin;
    }
    if (this.isPlaying) this.start();
  }

  private newAttempt(isFed: boolean): AbortSignal {
    this.attempt.abort();
    this.attempt = new AbortController();
    this.feed = null;
    const { element, attempt } = this;
    const on = (types: string, handle: () => void): void =>
      types.split(' ').forEach((type) => element.addEventListener(type, handle, { signal: attempt.signal }));
    on('timeupdate waiting playing canplay durationchange', () => this.tick());
    on('ended', () => this.reachEnd());
    on('error', () => this.giveUp('None of its addresses gives audio.'));
    const stalled = (): void => this.giveUp('It sends no sound.');
    watchProgress(element, { isFed, stalled }, attempt.signal);
    on('pause play', () => {
      // WebKit pauses an element whose audio it is about to skip.
      if (isFed && !this.hasPlayed) return;
      if (!element.ended && !element.error && element.paused === this.isPlaying)
        this.listener?.toggled(!element.paused);
    });
    attempt.signal.addEventListener('abort', () => clearTimeout(this.joinTimer));
    return attempt.signal;
  }

  private start(): void {
    this.element.play().catch((error: unknown) => {
      // Other refusals come with an `error` event, or from being paused or given another source.
      if (error instanceof DOMException && error.name === 'NotAllowedError') this.listener?.failed(error);
    });
  }

  private tick(): void {
    clearTimeout(this.joinTimer);
    this.noteHeadway();
    const joined = this.feed?.join();
    if (joined) {
      const finished = this.track;
      [this.track, this.ways, this.serverError] = [joined.track, waysToPlay(joined.track), null];
      this.following = this.following.slice(1);
      this.cue = { positionMs: 0, isPassed: true };
      this.listener?.joined(finished);
    }
    // The element reports its time four times a second, and the next track's gain must not wait for that.
    const left = this.feed?.secondsToJoin ?? Infinity;
    if (left < NEAR_JOIN_SECONDS && this.isPlaying)
      this.joinTimer = window.setTimeout(() => this.tick(), left * 1000);
    this.listener?.moved();
  }

  private noteHeadway(): void {
    const { element, tuning, cue } = this;
    if (element.ended || element.seeking || this.isWaiting || this.positionMs <= cue.positionMs) return;
    cue.isPassed = this.hasPlayed = true;
    if (tuning && element.currentTime > STEADY_RADIO_SECONDS) tuning.heardAt = Date.now();
  }

  private reachEnd(): void {
    const shortfallMs = (this.measuredMs ?? 0) - this.positionMs;
    if (this.tuning) this.tuneOn('Its stream has ended.');
    else if (this.feed?.failure) this.recoverFrom(this.feed.failure.error);
    else if (shortfallMs > MOST_SHORTFALL_MS) this.tryNextWay(null);
    // An element may skip what it cannot play, which is no play of the track.
    else if (!this.hasPlayed && this.leftAfterCueMs > LEAST_HEADWAY_MS) this.tryNextWay(null);
    else this.listener?.ended();
  }

  private giveUp(reasonForStation: string): void {
    if (this.tuning) this.tuneOn(reasonForStation);
    else this.tryNextWay(null);
  }

  /** The server may have come back while the audio in hand was played out. */
  private recoverFrom(error: unknown): void {
    const { positionMs, reopenedAtMs } = this;
    const mayHavePassed = isUnreachable(error) || this.ways[0]?.format !== undefined;
    if (!mayHavePassed || Math.abs(positionMs - reopenedAtMs) < LEAST_HEADWAY_MS)
      return this.tryNextWay(error);
    this.reopenedAtMs = positionMs;
    this.open(positionMs / 1000);
  }

  private tryNextWay(error: unknown): void {
    const seconds = (this.cue.isPassed ? this.positionMs : this.cue.positionMs) / 1000;
    // If the server cannot give the file itself, no other way will do better.
    const isHopeless =
      error instanceof ApiError && ([0, 401, 404].includes(error.status) || !this.ways[0]?.format);
    if (error instanceof ApiError) this.serverError = error;
    this.ways = isHopeless ? [] : this.ways.slice(1);
    if (this.ways.length > 0) return this.open(seconds);
    this.attempt.abort();
    const isOwn = this.track.type === 'song';
    const cause = isOwn
      ? 'The file is damaged, or in a format that cannot be read.'
      : 'Its address gave no audio.';
    this.listener?.failed(this.serverError ?? new Error(cause));
  }

  private tuneIn(): void {
    api.get('/api/player/stations/{id}', { id: this.track.id }, { signal: this.attempt.signal }).then(
      ({ items }) =>
        this.listener && this.tuneTo({ addresses: stationUrls(this.track, items), index: 0, heardAt: null }),
      (error: unknown) => this.listener?.failed(error),
    );
  }

  private tuneOn(reason: string): void {
    const next = this.tuning && retune(this.tuning, Date.now());
    if (!next) return this.listener?.failed(new Error(reason));
    this.attempt.abort();
    this.unload();
    this.listener?.moved();
    setTimeout(() => this.listener && this.tuneTo(next.tuning), next.waitMs);
  }

  private tuneTo(tuning: Tuning): void {
    this.tuning = tuning;
    this.newAttempt(false);
    this.element.src = tuning.addresses[tuning.index] ?? '';
    if (this.isPlaying) this.start();
  }
}
