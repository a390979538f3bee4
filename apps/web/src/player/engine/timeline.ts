import type { Segment } from './remux';
import { FeedSource, IS_WEBKIT } from './ways';

const AHEAD_SECONDS = 40;
const BEHIND_SECONDS = 10;
/** An element may stop this far short of the end of what it has. */
const HOLE_REACH_SECONDS = 0.5;
/** WebKit drops a whole packet that reaches outside the append window, even by a rounding error. */
const WINDOW_SLACK_SECONDS = IS_WEBKIT ? 0.0005 : 0;
/** An element starts by itself on audio that begins this little after its position. */
const LEAST_HOLE_SECONDS = 0.05;
/** Until the stream is ended, its length only has to be long enough. */
const OPEN_LENGTH = 1e7;

function nextEvent(target: EventTarget, type: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const settle = (): void => {
      target.removeEventListener(type, settle);
      signal.removeEventListener('abort', settle);
      if (signal.aborted) reject(new DOMException('Stopped', 'AbortError'));
      else resolve();
    };
    target.addEventListener(type, settle);
    signal.addEventListener('abort', settle);
  });
}

/** An element's one stream of audio, of which under a minute is held. Its calls must not overlap. */
export class Timeline {
  private readonly source = new (FeedSource ?? MediaSource)();
  private buffer: SourceBuffer | null = null;
  private type = '';

  /** `closed` aborts when the element is put to another use. */
  constructor(
    private readonly element: HTMLAudioElement,
    private readonly closed: AbortSignal,
  ) {
    const url = URL.createObjectURL(this.source);
    closed.addEventListener('abort', () => URL.revokeObjectURL(url));
    // A managed source opens only when nothing could ask for its address.
    element.disableRemotePlayback = !('MediaSource' in window);
    element.src = url;
    element.addEventListener('waiting', () => this.leapHole(), { signal: closed });
  }

  get start(): number {
    return this.buffer?.buffered.length ? this.buffer.buffered.start(0) : 0;
  }

  get end(): number {
    const ranges = this.buffer?.buffered;
    return ranges?.length ? ranges.end(ranges.length - 1) : 0;
  }

  /** It waits on the element's events, which unlike timers keep coming in a background tab. */
  async waitForRoom(signal: AbortSignal): Promise<void> {
    while (this.end - this.element.currentTime > AHEAD_SECONDS)
      await nextEvent(this.element, 'timeupdate', signal);
    signal.throwIfAborted();
  }

  /** Puts the track's time 0 at `zero`. The browser drops, to the sample, what is before `from` or is padding. */
  async append(segment: Segment, zero: number, from: number, signal: AbortSignal): Promise<void> {
    const end = segment.end === null ? Infinity : zero + segment.end;
    if (end <= from) return;
    const buffer = await this.bufferFor(segment.type);
    await this.remove(0, this.element.currentTime - BEHIND_SECONDS);
    buffer.appendWindowEnd = Infinity;
    buffer.appendWindowStart = Math.max(0, from - WINDOW_SLACK_SECONDS);
    buffer.appendWindowEnd = end + WINDOW_SLACK_SECONDS;
    buffer.timestampOffset = zero + segment.start;
    while (!this.tryAppend(buffer, segment.bytes)) {
      await nextEvent(this.element, 'timeupdate', signal);
      await this.remove(0, this.element.currentTime - 1);
    }
    await nextEvent(buffer, 'updateend', this.closed);
    if (this.element.readyState < HTMLMediaElement.HAVE_FUTURE_DATA) this.leapHole();
  }

  async remove(from: number, to: number): Promise<void> {
    if (!this.buffer || to <= this.start || from >= this.end) return;
    this.buffer.remove(from, to);
    await nextEvent(this.buffer, 'updateend', this.closed);
  }

  /** Lets the element play to the end. A later append takes that back. */
  finish(): void {
    if (this.source.readyState === 'open') this.source.endOfStream();
  }

  /** A damaged file, or a packet that WebKit dropped, can leave a hole, at which the element would wait for ever. */
  private leapHole(): void {
    const { buffered, currentTime } = this.element;
    const ranges = Array.from({ length: buffered.length }, (_, index) => index);
    const ahead = ranges.find((index) => buffered.end(index) > currentTime + HOLE_REACH_SECONDS);
    if (ahead === undefined) return;
    if (buffered.start(ahead) > currentTime + (ahead > 0 ? 0 : LEAST_HOLE_SECONDS))
      this.element.currentTime = buffered.start(ahead);
  }

  /** False when the browser's own limit is reached, as it soon is by high-resolution audio. */
  private tryAppend(buffer: SourceBuffer, bytes: Segment['bytes']): boolean {
    try {
      buffer.appendBuffer(bytes);
      return true;
    } catch (error) {
      if (error instanceof DOMException && error.name === 'QuotaExceededError') return false;
      throw error;
    }
  }

  private async bufferFor(type: string): Promise<SourceBuffer> {
    if (!this.buffer) {
      if (this.source.readyState === 'closed') await nextEvent(this.source, 'sourceopen', this.closed);
      this.source.duration = OPEN_LENGTH;
      this.buffer = this.source.addSourceBuffer(type);
    } else if (type !== this.type) {
      this.buffer.changeType(type);
      // Bare MP3 frames have no times, and switch the buffer to making them up.
      if (type !== 'audio/mpeg') this.buffer.mode = 'segments';
    }
    this.type = type;
    return this.buffer;
  }
}
