import {
  artistNameId,
  folderOf,
  nameOf,
  numberOfPosition,
  splitList,
  UNKNOWN_ALBUM,
  UNKNOWN_ARTIST,
} from '@ledgerline/domain';
import {
  CONTRIBUTOR_ROLES,
  looseAlbumId,
  songsOf,
  unknownArtistId,
  type Song,
  type Track,
} from '@ledgerline/library';
import { mediaTypeOf } from '@ledgerline/media';
import type { Fields } from './envelope';
import { folderId } from './folder-ids';
import type { Call } from './parameters';

export async function songFields({ library, caller }: Call, tracks: readonly Track[]): Promise<Fields[]> {
  return (await songsOf(library, caller, tracks)).map(fieldsOf);
}

export function seconds(durationMs: number | null): number {
  return Math.round((durationMs ?? 0) / 1000);
}

/** The protocol has whole stars only. */
export function wholeStars(rating: number | null): number | undefined {
  return rating === null ? undefined : Math.max(1, Math.round(rating));
}

export function fileFields(path: string): { suffix: string; contentType: string } {
  return { suffix: /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? '', contentType: mediaTypeOf(path) };
}

function fieldsOf({ track, path, starredAt, albumArtist, albumArtists }: Song): Fields {
  const isFile = track.type === 'song';
  const artists = track.artists.map((name, at) => ({ id: track.artistIds[at] ?? '', name }));
  const isLoose = isFile && track.albumId === null;
  const lead = artists[0] ?? (isLoose ? { id: unknownArtistId(), name: UNKNOWN_ARTIST } : undefined);
  const { suffix, contentType } = fileFields(isFile ? path : path.replace(/[?#].*/s, ''));
  const gain = track.replayGain;
  return {
    id: track.id,
    parent: isFile ? folderId({ sourceId: track.sourceId, path: folderOf(path) }) : undefined,
    isDir: false,
    title: track.title ?? nameOf(path),
    album: track.album ?? (isLoose ? UNKNOWN_ALBUM : undefined),
    albumId: isLoose && lead ? looseAlbumId(lead.id) : (track.albumId ?? undefined),
    artist: track.artist ?? lead?.name,
    artistId: lead?.id,
    track: track.trackNumber ?? numberOfPosition(track.position) ?? undefined,
    discNumber: track.discNumber ?? undefined,
    year: track.year ?? undefined,
    genre: track.genres[0],
    // Songs that share their album's picture share its place in an app's cache.
    coverArt: track.hasCover ? track.id : (track.albumId ?? track.id),
    size: track.size ?? 0,
    suffix,
    contentType,
    duration: seconds(track.durationMs),
    bitRate: Math.round((track.bitrate ?? 0) / 1000),
    path: isFile ? path : undefined,
    created: track.addedAt,
    type: track.type === 'podcast-episode' ? 'podcast' : track.audiobook ? 'audiobook' : 'music',
    starred: starredAt ?? undefined,
    userRating: wholeStars(track.rating),
    playCount: track.playCount,
    played: track.lastPlayedAt ?? undefined,
    mediaType: 'song',
    bitDepth: track.bitsPerSample ?? 0,
    samplingRate: track.sampleRate ?? 0,
    channelCount: track.channels ?? 0,
    bpm: Math.round(track.bpm ?? 0),
    comment: track.comment ?? '',
    displayArtist: track.artist ?? lead?.name ?? '',
    displayAlbumArtist: track.albumArtist ?? albumArtist ?? '',
    displayComposer: track.composer ?? '',
    artists,
    albumArtists: albumArtists.map(({ id, name }) => ({ id, name })),
    ...furtherFields(track),
    genres: track.genres.map((name) => ({ name })),
    replayGain: {
      trackGain: gain?.trackGain ?? undefined,
      trackPeak: gain?.trackPeak ?? undefined,
      albumGain: gain?.albumGain ?? undefined,
      albumPeak: gain?.albumPeak ?? undefined,
    },
  };
}

function furtherFields(track: Track): Fields {
  const { work, movement, movementNumber, movementTotal, grouping } = track;
  return {
    sortName: track.titleSort ?? '',
    musicBrainzId: track.musicBrainzTrackId ?? '',
    isrc: splitList(track.isrc),
    moods: track.moods,
    explicitStatus: track.explicitStatus ?? '',
    contributors: CONTRIBUTOR_ROLES.flatMap((role) =>
      splitList(track[role]).map((name) => ({ role, artist: { id: artistNameId(name), name } })),
    ),
    works: work ? [{ name: work, musicBrainzId: splitList(track.musicBrainzWorkId)[0] }] : [],
    movements: movement
      ? [{ name: movement, number: movementNumber ?? undefined, count: movementTotal ?? undefined }]
      : [],
    groupings: splitList(grouping),
  };
}
