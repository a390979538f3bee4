import { sameData } from '../collections';
import { derivedId } from '../ids';
import { cleanText } from '../text';
import type { FileTags } from '../tracks/file-facts';
import { MAX_TEXT_LENGTH, METADATA_FIELDS, parseFieldValue } from '../tracks/metadata';
import type { FileContent, FilePlace, TrackState } from '../tracks/track';
import { supersededEdits } from '../tracks/track-decisions';
import type { TrackEvent } from '../tracks/track-events';
import type { TrackType, RemoteDetails } from '../tracks/track-types';
import { nameInAddress, webAddress } from './addresses';

export const RADIO_SOURCE_ID = 'radio';

/** A track as its publisher or another program describes it. Values that are not valid are left out. */
export interface RemoteTrackInput {
  url: string;
  tags?: FileTags;
  details?: RemoteDetails;
  /** In bytes. */
  size?: number;
}

/** A track that lives at an address, and not in a file of a source. */
export interface RemoteTrack extends Omit<RemoteTrackInput, 'url'> {
  id: string;
  type: TrackType;
  place: FilePlace;
}

/** For a track that is there already: `fill` sets only its blanks, `update` keeps what is not given. */
export type PutMode = 'fill' | 'update' | 'replace';

export function stationId(address: string): string {
  return derivedId('radio', address);
}

export function feedId(address: string): string {
  return derivedId('podcast-feed', address);
}

export function isRemoteTrack({ type = 'song' }: Pick<TrackState, 'type'>): boolean {
  return type !== 'song';
}

export function decideRemoteTrack(
  track: TrackState | undefined,
  remote: RemoteTrack,
  mode: PutMode,
): TrackEvent[] {
  const { place, type } = remote;
  const given = contentOf(remote);
  if (!track) return [{ type: 'TrackAdded', data: { type, place, content: given, guesses: guess(remote) } }];

  const events: TrackEvent[] = [];
  const moves = mode !== 'fill' && !sameData(track.place, place);
  const guesses = moves ? guess(remote) : track.guesses;
  if (moves) events.push({ type: 'TrackMoved', data: { from: track.place, to: place, guesses } });
  const content = combine(track.content ?? given, given, mode);
  if (!sameData(track.content, content)) {
    const superseded = mode === 'fill' ? [] : supersededEdits(track, content);
    events.push({ type: 'TrackFileChanged', data: { content, guesses, superseded } });
  }
  if (track.status === 'missing') events.push({ type: 'TrackReturned', data: { path: place.path } });
  return events;
}

function guess({ type, place }: RemoteTrack): FileTags {
  const url = new URL(place.path);
  const named = type === 'radio' || type === 'podcast-feed' ? null : cleanText(nameInAddress(url));
  return { title: named ?? url.host };
}

function combine(stored: FileContent, given: FileContent, mode: PutMode): FileContent {
  if (mode === 'replace') return given;
  const [under, over] = mode === 'fill' ? [given, stored] : [stored, given];
  return {
    ...over,
    size: over.size || under.size,
    tags: { ...under.tags, ...over.tags },
    details: { ...under.details, ...over.details },
  };
}

function contentOf({ id, size = 0, tags = {}, details = {} }: RemoteTrack): FileContent {
  return {
    size: Number.isSafeInteger(size) && size > 0 ? size : 0,
    // The audio is never read, so the track must not pass for a copy of any other.
    fingerprint: id,
    tags: validTags(tags),
    audio: {},
    details: validDetails(details),
  };
}

function validTags(tags: FileTags): FileTags {
  const values = METADATA_FIELDS.flatMap((field) => {
    const given = tags[field] ?? null;
    const parsed = parseFieldValue(field, typeof given === 'string' ? storable(given) : given);
    return parsed.valid && parsed.value !== null ? [[field, parsed.value]] : [];
  });
  return Object.fromEntries(values) as FileTags;
}

function validDetails(details: RemoteDetails): RemoteDetails {
  const { image, homePage, license, ...texts } = details;
  const values = Object.entries({
    ...texts,
    image: webAddress(image),
    homePage: webAddress(homePage),
    license: webAddress(license),
  }).map(([key, text]) => [key, storable(text ?? '')] as const);
  return Object.fromEntries(values.filter(([, text]) => text !== null));
}

function storable(text: string): string | null {
  return cleanText(text.slice(0, MAX_TEXT_LENGTH));
}
