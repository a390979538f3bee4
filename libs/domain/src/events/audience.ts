import { isListeningEvent, subjectOfListening } from '../listening/listening';
import { isPlaylistEvent } from '../playlists/playlist';
import type { Recorded } from './event';

/** The one user whose business an event is, or null when it is the household's. Roles make no exception. */
export function ownerOfEvent(event: Recorded): string | null {
  if (isListeningEvent(event)) return subjectOfListening(event).userId;
  return isPlaylistEvent(event) ? event.data.ownerId : null;
}
