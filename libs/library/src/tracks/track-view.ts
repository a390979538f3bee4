import { join } from 'node:path';
import {
  artistIdsOf,
  artistsOf,
  dateOf,
  explicitStatusOf,
  originalDateOf,
  type ExplicitStatus,
  LIST_FIELDS,
  METADATA_FIELDS,
  rootOf,
  splitList,
  tagOf,
  TRACK_FIELDS,
  valueOf,
} from '@ledgerline/domain';
import type {
  FieldValue,
  FieldWith,
  ListName,
  Metadata,
  ReplayGain,
  Source,
  TrackState,
  TrackStatus,
  TrackType,
} from '@ledgerline/domain';
import type { FoundTrack } from '@ledgerline/store';

type FlagField = FieldWith<{ type: 'flag' }>;

/** The track fields in JSON, where a blank flag is false and a list is also an array. */
export type ShownFields = Omit<Metadata, FlagField> & Record<FlagField, boolean> & Record<ListName, string[]>;

/** A track as the command and the API give it. What is unknown is null. */
export interface Track extends ShownFields {
  id: string;
  sourceId: string;
  /** A local file's absolute path, or a Drive file's path under its source. */
  location: string;
  driveId: string | null;
  status: TrackStatus;
  albumId: string | null;
  /** In the order of `artists`. */
  artistIds: string[];
  codec: string | null;
  container: string | null;
  bitrate: number | null;
  sampleRate: number | null;
  channels: number | null;
  bitsPerSample: number | null;
  lossless: boolean | null;
  vbr: boolean | null;
  mpegVersion: number | null;
  mpegLayer: number | null;
  hasCover: boolean | null;
  replayGain: { [Key in keyof ReplayGain]-?: number | null } | null;
  size: number | null;
  /** Where it lies in a file that a CUE sheet divides. The last track has no end of its own. */
  part: { imageId: string; startMs: number; endMs: number | null } | null;
  addedAt: string;
  type: TrackType;
  /** The day of release, where more than the year is known. */
  date: string | null;
  originalDate: string | null;
  /** Unlike `explicit`, this tells a clean version from one that is not rated. */
  explicitStatus: ExplicitStatus | null;
  bpm: number | null;
  keywords: string[];
  /** This and the rest are the asking user's own. */
  rating: number | null;
  starred: boolean;
  playCount: number;
  lastPlayedAt: string | null;
}

export function locationOf(source: Source | undefined, path: string): string {
  const root = rootOf(source);
  return root === undefined ? path : join(root, path);
}

function shownFields(track: TrackState): ShownFields {
  const shown: Record<string, FieldValue | string[]> = {};
  for (const field of METADATA_FIELDS)
    shown[field] = valueOf(track, field) ?? (TRACK_FIELDS[field].type === 'flag' ? false : null);
  for (const [name, field] of LIST_FIELDS)
    shown[name] = field === 'artist' ? artistsOf(track) : splitList(valueOf(track, field));
  return shown as ShownFields;
}

function viewPart({ place: { imageId }, content }: TrackState): Track['part'] {
  if (imageId === undefined || !content?.span) return null;
  const { start, end } = content.span;
  return { imageId, startMs: Math.round(start * 1000), endMs: end === null ? null : Math.round(end * 1000) };
}

export function viewTrack({ track, albumId, own }: FoundTrack, sources: readonly Source[]): Track {
  const { place, content } = track;
  const audio = content?.audio ?? track.imported?.audio ?? {};
  const gain = audio.replayGain;
  return {
    id: track.id,
    sourceId: place.sourceId,
    location: locationOf(
      sources.find((source) => source.id === place.sourceId),
      place.path,
    ),
    driveId: place.driveId ?? null,
    status: track.status,
    ...shownFields(track),
    albumId,
    artistIds: artistIdsOf(track),
    codec: audio.codec ?? null,
    container: audio.container ?? null,
    bitrate: audio.bitrate ?? null,
    sampleRate: audio.sampleRate ?? null,
    channels: audio.channels ?? null,
    bitsPerSample: audio.bitsPerSample ?? null,
    lossless: audio.lossless ?? null,
    vbr: audio.vbr ?? null,
    mpegVersion: audio.mpegVersion ?? null,
    mpegLayer: audio.mpegLayer ?? null,
    hasCover: audio.hasCover ?? null,
    replayGain: gain ? { trackGain: null, trackPeak: null, albumGain: null, albumPeak: null, ...gain } : null,
    size: (content ?? track.imported)?.size || null,
    part: viewPart(track),
    addedAt: track.addedAt,
    type: track.type ?? 'song',
    date: dateOf(track) === tagOf(track, 'date') ? dateOf(track) : null,
    originalDate: originalDateOf(track),
    explicitStatus: explicitStatusOf(track),
    bpm: tagOf(track, 'bpm') ?? null,
    keywords: track.keywords ?? [],
    ...own,
  };
}
