import type { EventEnvelope } from '../envelope';

/** One user's rating, star, plays and resume position for one track. */
export interface Listening {
  userId: string;
  trackId: string;
  /** Above 0 and at most 5; null is unrated. */
  rating: number | null;
  /** The user gave or cleared the rating here, so imports leave it alone. */
  ratedHere: boolean;
  starredAt: string | null;
  /** The plays made here and the imported ones together. */
  playCount: number;
  importedPlays: number;
  lastPlayedAt: string | null;
  /** Where to resume. */
  positionMs: number | null;
}

export type ListeningValues = Omit<Listening, 'userId' | 'trackId'>;

/** What a merge of tracks, or its undoing, leaves a user with on one of them. Plays are given by their times. */
export interface ListeningTransfer {
  values: ListeningValues;
  playsGained: string[];
  playsLost: string[];
}

export type ListeningEvent =
  /** `imported` marks a rating that a later import may replace. */
  | { type: 'RatingChanged'; data: { rating: number | null; imported?: true } }
  /** `imported` marks what an import or its undoing did, rather than the user. */
  | { type: 'StarChanged'; data: { starredAt: string | null; imported?: true } }
  | { type: 'PlayRecorded'; data: { playedAt: string } }
  /** `count` is another program's total, which replaces the total imported before. An undo may turn the time back. */
  | { type: 'PlaysImported'; data: { count: number; lastPlayedAt: string | null; undoes?: string } }
  /** Only in older logs. Positions are kept in a plain table. */
  | { type: 'ResumePositionSaved'; data: { positionMs: number | null } }
  | { type: 'ListeningTransferred'; data: ListeningTransfer };

const STREAM_PREFIX = 'listening:';

export function listeningId(userId: string, trackId: string): string {
  return `${userId}:${trackId}`;
}

export function listeningStream(userId: string, trackId: string): string {
  return STREAM_PREFIX + listeningId(userId, trackId);
}

export function isListeningEvent(event: EventEnvelope): event is ListeningEvent & EventEnvelope {
  return event.stream.startsWith(STREAM_PREFIX);
}

export function subjectOfListening({ stream }: ListeningEvent & EventEnvelope): {
  userId: string;
  trackId: string;
} {
  const [, userId = '', trackId = ''] = stream.split(':');
  return { userId, trackId };
}

export function blankListening(userId: string, trackId: string): Listening {
  return {
    userId,
    trackId,
    rating: null,
    ratedHere: false,
    starredAt: null,
    playCount: 0,
    importedPlays: 0,
    lastPlayedAt: null,
    positionMs: null,
  };
}

export function evolveListening(state: Listening, event: ListeningEvent): Listening {
  switch (event.type) {
    case 'RatingChanged':
      return { ...state, rating: event.data.rating, ratedHere: !event.data.imported };
    case 'StarChanged':
      return { ...state, starredAt: event.data.starredAt };
    case 'PlayRecorded':
      return {
        ...state,
        playCount: state.playCount + 1,
        lastPlayedAt: laterTime(state.lastPlayedAt, event.data.playedAt),
      };
    case 'PlaysImported':
      return {
        ...state,
        playCount: state.playCount - state.importedPlays + event.data.count,
        importedPlays: event.data.count,
        lastPlayedAt: laterTime(event.data.undoes ? null : state.lastPlayedAt, event.data.lastPlayedAt),
      };
    case 'ListeningTransferred':
      return { ...state, ...event.data.values };
    case 'ResumePositionSaved':
      return { ...state, positionMs: event.data.positionMs };
  }
}

export function laterTime(left: string | null, right: string | null): string | null {
  return (left ?? '') >= (right ?? '') ? left : right;
}
