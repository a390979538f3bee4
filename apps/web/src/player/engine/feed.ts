import { demux } from './demux';
import { segmentsOf } from './remux';
import { Timeline } from './timeline';
import type { Rendition } from './ways';

/** The browser has already decoded this far ahead, so what is this near can no longer be taken back. */
const COMMITTED_SECONDS = 0.7;

/** One track's stretch of the timeline. */
interface Piece {
  rendition: Rendition;
  /** Its place on the timeline, from 0. */
  number: number;
  /** Where it begins; null until some of it has been appended. */
  from: number | null;
  /** Where the track's time 0 is, or would be. */
  zero: number;
  /** Null until all of it has been appended. */
  end: number | null;
  failure: { error: unknown } | null;
  dropped: AbortController;
}

/** Pours tracks into one timeline, each starting at the sample where the one before it ends. */
export class Feed {
  private readonly timeline: Timeline;
  private playing: Piece;
  private following: Piece[] = [];
  private work = Promise.resolve();

  /** `onFailure` is told when nothing of the first track could be had. */
  constructor(
    private readonly element: HTMLAudioElement,
    first: Rendition,
    seconds: number,
    private readonly closed: AbortSignal,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.timeline = new Timeline(element, closed);
    closed.addEventListener('abort', () =>
      [this.playing, ...this.following].forEach(({ dropped }) => dropped.abort()),
    );
    this.playing = this.add(first, { number: -1, end: 0 }, seconds);
  }

  get seconds(): number {
    return this.element.currentTime - this.playing.zero;
  }

  /** Null while no track is ready to follow. */
  get secondsToJoin(): number | null {
    const from = this.following[0]?.from ?? null;
    return from === null ? null : from - this.element.currentTime;
  }

  /** Why the playing track stops short of its end, if it does. */
  get failure(): Piece['failure'] {
    return this.playing.failure;
  }

  /** Moves on to the following track if it has begun to sound, and gives it. */
  join(): Rendition | null {
    const [next, ...rest] = this.following;
    if (!next || (this.secondsToJoin ?? 1) > 0) return null;
    [this.playing, this.following] = [next, rest];
    return next.rendition;
  }

  /** False if that part of the playing track is not held. */
  seek(seconds: number): boolean {
    const { zero, from, end } = this.playing;
    const time = zero + seconds;
    const isHeld =
      from !== null && time >= Math.max(from, this.timeline.start) && time < (end ?? this.timeline.end);
    if (isHeld) this.element.currentTime = time;
    return isHeld;
  }

  /** Keeps what was already prepared, as far as it is still wanted. */
  setFollowing(wanted: readonly Rendition[]): void {
    const changed = this.following.findIndex(
      ({ rendition }, index) => rendition.track.id !== wanted[index]?.track.id,
    );
    const from = this.following[changed]?.from ?? Infinity;
    if (from - this.element.currentTime < COMMITTED_SECONDS) return;
    if (changed >= 0) {
      const before = this.following[changed - 1] ?? this.playing;
      for (const { dropped } of this.following.splice(changed)) dropped.abort();
      this.queue(() => this.timeline.remove(before.end ?? Infinity, Infinity));
    }
    for (const rendition of wanted.slice(this.following.length)) {
      this.following.push(this.add(rendition, this.following.at(-1) ?? this.playing, 0));
    }
  }

  private add(rendition: Rendition, before: Pick<Piece, 'number' | 'end'>, seconds: number): Piece {
    const dropped = new AbortController();
    const piece: Piece = {
      rendition,
      number: before.number + 1,
      from: null,
      zero: -seconds,
      end: null,
      failure: null,
      dropped,
    };
    this.queue(async () => {
      // After a failure the element plays out what it has, and whoever owns it takes over.
      if (before.end === null) return;
      await this.pour(piece, before.end, seconds).catch((error: unknown) => {
        if (dropped.signal.aborted) return;
        piece.failure = { error };
        if (piece === this.playing && piece.from === null) this.onFailure(error);
      });
    });
    return piece;
  }

  private async pour(piece: Piece, from: number, seconds: number): Promise<void> {
    const { signal } = piece.dropped;
    await this.timeline.waitForRoom(signal);
    piece.zero = from - seconds;
    const audio = await demux(piece.rendition, seconds, signal);
    for await (const segment of segmentsOf(audio, piece.number)) {
      await this.timeline.waitForRoom(signal);
      await this.timeline.append(segment, piece.zero, from, signal);
      if (this.element.error) throw new Error('This browser cannot play the format.');
      piece.from = from;
      if (segment.end !== null) piece.end = Math.max(from, piece.zero + segment.end);
    }
    piece.dropped.abort();
  }

  private queue(task: () => Promise<void>): void {
    const work: Promise<void> = this.work
      .then(task)
      .then(() => {
        if (work === this.work && !this.closed.aborted) this.timeline.finish();
      })
      .catch((error: unknown) => {
        if (!this.closed.aborted) this.onFailure(error);
      });
    this.work = work;
  }
}
