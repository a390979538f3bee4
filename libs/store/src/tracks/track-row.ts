import {
  artistsOf,
  dateOf,
  escapeAsLocation,
  fold,
  foldAsRhythmbox,
  metadataOf,
  nameSortKey,
  sortKey,
  tagOf,
} from '@ledgerline/domain';
import type { AlbumPlace, TrackState, WordField } from '@ledgerline/domain';
import type { Row } from '../database/sql';
import { KEYWORD_SEPARATOR } from './columns';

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
  const folded = {
    title: foldBothWays(metadata.title),
    artist: foldBothWays(metadata.artist),
    album: foldBothWays(metadata.album),
    albumArtist: foldBothWays(metadata.albumArtist),
    genre: foldBothWays(metadata.genre),
    composer: foldBothWays(metadata.composer),
  } satisfies Record<WordField, Foldings>;
  // Every column is spelt out, as a spread in so large an object makes it several times as slow to build.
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
    folded_title: folded.title.ours,
    folded_artist: folded.artist.ours,
    folded_album: folded.album.ours,
    folded_album_artist: folded.albumArtist.ours,
    folded_genre: folded.genre.ours,
    folded_composer: folded.composer.ours,
    rhythmbox_title: folded.title.theirs,
    rhythmbox_artist: folded.artist.theirs,
    rhythmbox_album: folded.album.theirs,
    rhythmbox_album_artist: folded.albumArtist.theirs,
    rhythmbox_genre: folded.genre.theirs,
    rhythmbox_composer: folded.composer.theirs,
    words: wordsOf(Object.values(folded)),
    folded_comment: fold(metadata.comment ?? ''),
    folded_path: fold(place.path),
    keyword: keywordList(track.keywords),
    folded_keyword: keywordList(track.keywords?.map(fold)),
    date: dateOf(track),
    bpm: tagOf(track, 'bpm') ?? null,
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

interface Foldings {
  ours: string;
  /** Rhythmbox's, where it differs. */
  theirs: string | null;
}

function foldBothWays(text: string | null): Foldings {
  const [ours, theirs] = [fold(text ?? ''), foldAsRhythmbox(text ?? '')];
  return { ours, theirs: theirs === ours ? null : theirs };
}

function wordsOf(fields: readonly Foldings[]): string {
  const words = new Set<string>();
  for (const { ours, theirs } of fields) words.add(ours).add(theirs ?? ours);
  return [...words].join('\n');
}

function keywordList(keywords: readonly string[] = []): string | null {
  return keywords.length === 0 ? null : ['', ...keywords, ''].join(KEYWORD_SEPARATOR);
}

function bit(flag: boolean | null | undefined): number | null {
  return typeof flag === 'boolean' ? Number(flag) : null;
}
