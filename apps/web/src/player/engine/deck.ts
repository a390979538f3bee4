import { retune, type Tuning } from '@ledgerline/domain';
import { api, ApiError, isUnreachable } from '../../api/client';
import type { Track } from '../../api/generated/openapi';
import { Feed } from './feed';
import { streamUrl, waysToPlay, type Way } from './ways';

const NEAR_JOIN_SECONDS = 0.4;
const LEAST_HEADWAY_MS = 1000;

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

  setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    if (!isPlaying) this.element.pause();
    else if (this.element.paused && !this.element.ended && this.element.hasAttribute('src')) this.start();
  }

  seek(positionMs: number): void {
    const seconds = positionMs / 1000;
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
    this.element.removeAttribute('src');
    this.element.load();
  }

  private open(seconds: number): void {
    const [way] = this.ways;
    if (!way) return;
    const signal = this.newAttempt();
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

  private newAttempt(): AbortSignal {
    this.attempt.abort();
    this.attempt = new AbortController();
    this.feed = null;
    const { element, attempt } = this;
    const on = (types: string, handle: () => void): void =>
      types.split(' ').forEach((type) => element.addEventListener(type, handle, { signal: attempt.signal }));
    on('timeupdate waiting playing canplay durationchange', () => this.tick());
    on('ended', () => this.reachEnd());
    on('error', () => (this.tuning ? this.tuneOn('failed') : this.tryNextWay(null)));
    on('pause play', () => {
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
    const joined = this.feed?.join();
    if (joined) {
      const finished = this.track;
      [this.track, this.ways, this.serverError] = [joined.track, waysToPlay(joined.track), null];
      this.following = this.following.slice(1);
      this.listener?.joined(finished);
    }
    // The element reports its time four times a second, and the next track's gain must not wait for that.
    const left = this.feed?.secondsToJoin ?? Infinity;
    if (left < NEAR_JOIN_SECONDS && this.isPlaying)
      this.joinTimer = window.setTimeout(() => this.tick(), left * 1000);
    this.listener?.moved();
  }

  private reachEnd(): void {
    if (this.tuning) this.tuneOn('ended');
    else if (this.feed?.failure) this.recoverFrom(this.feed.failure.error);
    else this.listener?.ended();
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
    const seconds = this.positionMs / 1000;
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
      ({ items }) => this.listener && this.tuneTo({ addresses: items, index: 0, since: Date.now() }),
      (error: unknown) => this.listener?.failed(error),
    );
  }

  private tuneOn(outcome: 'ended' | 'failed'): void {
    const next = this.tuning && retune(this.tuning, outcome, Date.now());
    if (next) this.tuneTo(next);
    else this.listener?.failed(new Error('None of its addresses gives audio.'));
  }

  private tuneTo(tuning: Tuning): void {
    this.tuning = tuning;
    this.newAttempt();
    this.element.src = tuning.addresses[tuning.index] ?? '';
    if (this.isPlaying) this.start();
  }
}
