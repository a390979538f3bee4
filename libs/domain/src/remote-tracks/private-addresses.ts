import { placeGivenBy, isTrackEvent, type TrackEvent } from '../tracks/track-events';
import type { EventEnvelope } from '../envelope';
import { parseStreamUrl } from './addresses';

/**
 * An event about a station or a podcast, with only the host of each address. A token may be anywhere else in one, and
 * in the guid, the links, the show notes or a title that was guessed from it. Any other event is returned itself.
 */
export function withoutAddresses<Event extends EventEnvelope>(event: Event): Event {
  if (!isTrackEvent(event) || !tellsOfAddress(event)) return event;
  return { ...event, data: JSON.parse(JSON.stringify(event.data, conceal)) as unknown };
}

function tellsOfAddress(event: TrackEvent): boolean {
  const { data } = event;
  // A catalogue is public, and large.
  if ('type' in data && data.type === 'catalogue-track') return false;
  if ('content' in data && data.content?.details) return true;
  if (event.type === 'TrackImported') return hostOf(event.data.file?.location ?? '') !== undefined;
  return hostOf('path' in data ? data.path : placeGivenBy(event)?.path) !== undefined;
}

function conceal(key: string, value: unknown): unknown {
  if (key === 'details' || key === 'guesses') return {};
  return ((key === 'path' || key === 'location') && hostOf(value)) || value;
}

function hostOf(place: unknown): string | undefined {
  const url = typeof place === 'string' && place.includes('://') ? parseStreamUrl(place) : null;
  return url ? `${url.protocol}//${url.host}/…` : undefined;
}
