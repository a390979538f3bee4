import { artistsOf, fold, metadataOf, sortKey } from '@ledgerline/domain';
import type { AlbumPlace, TrackState } from '@ledgerline/domain';
import type { Row } from '../database/sql';

/** Sorts before any letter, so that a shorter name comes first. */
const PART_SEPARATOR = '\u0001';

export function trackRow(track: TrackState, albumGroup: string | null, album: AlbumPlace | undefined): Row {
  const { place, content } = track;
  const metadata = metadataOf(track);
  const audio = content?.audio ?? {};
  const [sortTitle, sortArtist, sortAlbum] = [
    sortKey(metadata.title ?? ''),
    sortKey(metadata.artist ?? ''),
    sortKey(metadata.album ?? ''),
  ];
  const shelfOrder = [
    album ? sortKey(album.filedUnder) : sortArtist,
    sortAlbum,
    String(metadata.discNumber ?? 1).padStart(4, '0'),
    String(metadata.trackNumber ?? 0).padStart(5, '0'),
    sortTitle,
  ];
  return {
    id: track.id,
    state: JSON.stringify(track),
    source_id: place.sourceId,
    type: track.type ?? 'song',
    status: track.status,
    path: place.path,
    raw_path: place.rawPath ?? null,
    mount: place.mount ?? null,
    drive_id: place.driveId ?? null,
    resource_key: place.resourceKey ?? null,
    fingerprint: content?.fingerprint ?? null,
    added_at: track.addedAt,
    album_group: albumGroup,
    album_id: album?.albumId ?? null,
    filed_under: album?.filedUnder ?? null,
    sort_key: shelfOrder.join(PART_SEPARATOR),
    sort_title: sortTitle,
    sort_artist: sortArtist,
    sort_album: sortAlbum,
    title: metadata.title,
    artist: metadata.artist,
    album: metadata.album,
    album_artist: metadata.albumArtist,
    genre: metadata.genre,
    composer: metadata.composer,
    comment: metadata.comment,
    folded_title: fold(metadata.title ?? ''),
    folded_artist: fold(metadata.artist ?? ''),
    folded_album: fold(metadata.album ?? ''),
    folded_album_artist: fold(metadata.albumArtist ?? ''),
    folded_genre: fold(metadata.genre ?? ''),
    folded_composer: fold(metadata.composer ?? ''),
    folded_comment: fold(metadata.comment ?? ''),
    folded_path: fold(place.path),
    artists: JSON.stringify(artistsOf(track)),
    year: metadata.year,
    track_number: metadata.trackNumber,
    disc_number: metadata.discNumber,
    duration_ms: metadata.durationMs,
    compilation: bit(metadata.compilation),
    codec: audio.codec ?? null,
    bitrate: audio.bitrate ?? null,
    sample_rate: audio.sampleRate ?? null,
    channels: audio.channels ?? null,
    bits_per_sample: audio.bitsPerSample ?? null,
    lossless: bit(audio.lossless),
    vbr: bit(audio.vbr),
    mpeg_version: audio.mpegVersion ?? null,
    mpeg_layer: audio.mpegLayer ?? null,
    has_cover: bit(audio.hasCover),
    size: content?.size ?? null,
  };
}

function bit(flag: boolean | null | undefined): number | null {
  return typeof flag === 'boolean' ? Number(flag) : null;
}
