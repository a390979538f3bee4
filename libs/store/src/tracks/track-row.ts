import {
  artistsOf,
  dateOf,
  escapeAsLocation,
  fieldsWith,
  fold,
  foldAsRhythmbox,
  isTextField,
  isWordField,
  placeOnDisc,
  nameSortKey,
  pathSortKey,
  PLAIN_FIELDS,
  searchableText,
  searchedNamesOf,
  snakeCase,
  sortKey,
  tagOf,
  valueOf,
} from '@ledgerline/domain';
import type { AlbumPlace, MetadataField, TrackState, TrackStatus } from '@ledgerline/domain';
import type { Row } from '../database/database';
import { raw } from '../database/sql';
import { KEYWORD_SEPARATOR, PLAIN_KEY } from './columns';

/** Sorts before any letter, so that a shorter name comes first. */
export const PART_SEPARATOR = '\u0001';
const EDITION_SEPARATOR = '\u0002';

/** The `status` column. A merged or divided track has values of its own, so that no query for present or missing tracks meets it. */
export type RowStatus = TrackStatus | `${'merged' | 'divided'}-${TrackStatus}`;

export const IS_MERGED = raw(`tracks.status IN ('merged-present', 'merged-missing')`);
export const IS_LISTED = raw(
  `tracks.status NOT IN ('merged-present', 'merged-missing', 'divided-present', 'divided-missing')`,
);

type Cells = Record<string, Row[string]>;

interface FieldColumns extends Record<'value' | 'folded' | 'sort', string> {
  field: MetadataField;
  rhythmbox: string | undefined;
}

function columnsOf(field: MetadataField): FieldColumns {
  const value = snakeCase(field);
  const rhythmbox = isWordField(field) ? `rhythmbox_${value}` : undefined;
  return { field, value, folded: `folded_${value}`, sort: `sort_${value}`, rhythmbox };
}

const OWN_COLUMNS = fieldsWith('hasColumns').map(columnsOf);
const PLAIN_COLUMNS = PLAIN_FIELDS.map(columnsOf);

export function trackRow(track: TrackState, albumGroup: string | null, album: AlbumPlace | undefined): Row {
  const { place, content } = track;
  const audio = content?.audio ?? track.imported?.audio ?? {};
  const libraryOrder = [
    sortKey(album ? album.filedUnder : (valueOf(track, 'artist') ?? '')),
    // Each edition's tracks stay together.
    sortKey(valueOf(track, 'album') ?? '') +
      (album && album.albumId !== album.nameId ? EDITION_SEPARATOR + album.albumId : ''),
    String(valueOf(track, 'discNumber') ?? 1).padStart(4, '0'),
    String(placeOnDisc(track) ?? 0).padStart(5, '0'),
    sortKey(valueOf(track, 'title') ?? ''),
  ];
  const row: Cells = {
    id: track.id,
    state: stateOf(track),
    source_id: place.sourceId,
    type: track.type ?? 'song',
    status: track.mergedInto
      ? `merged-${track.status}`
      : track.divided
        ? `divided-${track.status}`
        : track.status,
    path: place.path,
    raw_path: place.rawPath ?? null,
    mount: place.mount ?? null,
    drive_id: place.driveId ?? null,
    resource_key: place.resourceKey ?? null,
    image_id: place.imageId ?? (track.divided || content?.cueTracks ? track.id : null),
    fingerprint: content?.fingerprint ?? null,
    added_at: track.addedAt,
    album_group: albumGroup,
    album_id: album?.albumId ?? null,
    filed_under: album?.filedUnder ?? null,
    sort_key: libraryOrder.join(PART_SEPARATOR),
    escaped_path: escapeAsLocation(place.path),
    folded_path: fold(place.path),
    sort_path: /\d|\//.test(place.path) ? pathSortKey(place.path) : null,
    words: searchableText(searchedNamesOf(track)),
    keyword: keywordList(track.keywords),
    folded_keyword: keywordList(track.keywords?.map(fold)),
    date: dateOf(track),
    bpm: tagOf(track, 'bpm') ?? null,
    artists: JSON.stringify(artistsOf(track)),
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
  addFields(row, track, OWN_COLUMNS);
  return row;
}

function addFields(row: Cells, track: TrackState, fields: readonly FieldColumns[]): void {
  for (const columns of fields) {
    const { field } = columns;
    const value = valueOf(track, field);
    row[columns.value] = typeof value === 'boolean' ? Number(value) : value;
    if (!isTextField(field)) continue;
    const text = String(value ?? '');
    const folded = (row[columns.folded] = fold(text));
    row[columns.sort] = nameSortKey(track, field);
    if (!columns.rhythmbox) continue;
    const theirs = foldAsRhythmbox(text);
    row[columns.rhythmbox] = theirs === folded ? null : theirs;
  }
}

/** Blank plain fields leave no trace, so a new field changes no row that was written before it. */
function stateOf(loaded: TrackState & { [PLAIN_KEY]?: Row }): string {
  const filled = PLAIN_COLUMNS.filter(({ field }) => valueOf(loaded, field) !== null);
  if (filled.length === 0 && loaded[PLAIN_KEY] === undefined) return JSON.stringify(loaded);
  const { [PLAIN_KEY]: _stale, ...track } = loaded;
  const plain: Cells = {};
  addFields(plain, track, filled);
  return JSON.stringify(filled.length === 0 ? track : { ...track, [PLAIN_KEY]: plain });
}

function keywordList(keywords: readonly string[] = []): string | null {
  return keywords.length === 0 ? null : ['', ...keywords, ''].join(KEYWORD_SEPARATOR);
}

function bit(flag: boolean | null | undefined): number | null {
  return typeof flag === 'boolean' ? Number(flag) : null;
}
