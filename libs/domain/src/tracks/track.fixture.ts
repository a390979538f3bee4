import type { EventEnvelope } from '../envelope';
import type { FileTags } from './file-facts';
import type { FileContent, TrackState } from './track';
import { decideSighting } from './track-decisions';
import { evolveTrack, trackStream, type TrackEvent } from './track-events';

export function contentWith(tags: FileTags, fingerprint = 'audio'): FileContent {
  return { size: 1, fingerprint, tags, audio: {} };
}

/** A track's stream, for given-when-then tests. */
export class TrackStory {
  readonly history: (TrackEvent & EventEnvelope)[] = [];

  constructor(private readonly id = 'one') {}

  static scanned(tags: FileTags, path = 'song.mp3'): TrackStory {
    return new TrackStory(path).add(decideSighting(undefined, { sourceId: 'disk', path }, contentWith(tags)));
  }

  get track(): TrackState {
    const track = this.history.reduce<TrackState | undefined>(evolveTrack, undefined);
    if (!track) throw new Error('The track has no events yet.');
    return track;
  }

  add(events: readonly TrackEvent[], batch = 'batch'): this {
    for (const event of events) {
      const position = this.history.length + 1;
      this.history.push({
        ...event,
        position,
        version: position,
        stream: trackStream(this.id),
        at: '',
        actor: 'scanner',
        batch,
      });
    }
    return this;
  }

  rescan(tags: FileTags, batch?: string): this {
    return this.add(decideSighting(this.track, this.track.place, contentWith(tags)), batch);
  }
}
