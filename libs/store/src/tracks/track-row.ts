import {
  artistsOf,
  dateOf,
  escapeAsLocation,
  fold,
  foldAsRhythmbox,
  metadataOf,
  nameSortKey,
  sortKey,
  tagsOf,
  WORD_FIELDS,
} from '@ledgerline/domain';
import type { AlbumPlace, Metadata, TrackState } from '@ledgerline/domain';
import type { Row } from '../database/sql';
import { columnName, KEYWORD_SEPARATOR } from './columns';

/** Sorts before any letter, so that a shorter name comes first. */
export const PART_SEPARATOR = '\u0001';

export function trackRow(track: TrackState, albumGroup: string | null, album: AlbumPlace | undefined): Row {
  const { place, content } = track;
  const metadata = metadataOf(track);
  const audio = content?.audio ?? track.imported?.audio ?? {};
  const sortTitle = sortKey(metadata.title ?? '');
  const shelfOrder = [
    sortKey(album ? album.filedUnder : (metadata.artist ?? '')),
    sortKey(metadata.album ?? ''),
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
    sort_artist: nameSortKey(track, 'artist'),
    sort_album: nameSortKey(track, 'album'),
    sort_album_artist: sortKey(metadata.albumArtist ?? ''),
    sort_genre: nameSortKey(track, 'genre'),
    sort_composer: nameSortKey(track, 'composer'),
    sort_comment: sortKey(metadata.comment ?? ''),
    escaped_path: escapeAsLocation(place.path),
    title: metadata.title,
    artist: metadata.artist,
    album: metadata.album,
    album_artist: metadata.albumArtist,
    genre: metadata.genre,
    composer: metadata.composer,
    comment: metadata.comment,
    ...wordColumns(metadata),
    folded_comment: fold(metadata.comment ?? ''),
    folded_path: fold(place.path),
    keyword: keywordList(track.keywords),
    folded_keyword: keywordList(track.keywords?.map(fold)),
    date: dateOf(track),
    bpm: tagsOf(track).bpm ?? null,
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
    size: (content ?? track.imported)?.size || null,
    hidden: bit(content ? null : track.imported?.hidden),
  };
}

const WORD_COLUMNS = WORD_FIELDS.map((field) => ({
  field,
  ours: `folded_${columnName(field)}`,
  theirs: `rhythmbox_${columnName(field)}`,
}));

function wordColumns(metadata: Metadata): Row {
  const row: Record<string, string | null> = {};
  const words = new Set<string>();
  for (const { field, ours, theirs } of WORD_COLUMNS) {
    const [folded, bare] = [fold(metadata[field] ?? ''), foldAsRhythmbox(metadata[field] ?? '')];
    row[ours] = folded;
    row[theirs] = bare === folded ? null : bare;
    words.add(folded).add(bare);
  }
  row['words'] = [...words].join('\n');
  return row;
}

function keywordList(keywords: readonly string[] = []): string | null {
  return keywords.length === 0 ? null : ['', ...keywords, ''].join(KEYWORD_SEPARATOR);
}

function bit(flag: boolean | null | undefined): number | null {
  return typeof flag === 'boolean' ? Number(flag) : null;
}
