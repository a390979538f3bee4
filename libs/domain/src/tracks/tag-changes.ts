import type { FileTags } from './file-facts';
import { guessFromPath } from './guess';
import { DESCRIBED_NAMES, outdatedTags } from './outdated-tags';
import { EDITABLE_FIELDS, fieldsOf, PLAIN_FIELDS, setField, TEXT_FIELDS, type Metadata } from './metadata';
import { keepRepairs } from './misread-tags';
import { isEdited, metadataOf, valueOf, type FileContent, type TrackState } from './track';
import { decideEdit } from './track-decisions';
import type { TrackEvent } from './track-events';

/** New values for a file's tags. The day and the list of artists are written with the field that they belong to. */
export type TagChanges = Partial<Metadata> & Pick<FileTags, 'originalDate' | 'artists'>;

/** The edits that the track's file does not have yet. Null asks for a tag to be removed. */
export function unwrittenEdits({ edits, content }: TrackState): Partial<Metadata> {
  const changes: Partial<Metadata> = {};
  for (const field of EDITABLE_FIELDS) {
    const edit = edits[field];
    if (edit !== undefined && edit !== (content?.tags[field] ?? null)) setField(changes, field, edit);
  }
  // What a person gave the new name is restated, so that it is not taken for the old name's.
  for (const [field, name] of DESCRIBED_NAMES)
    if (name in changes && edits[field]) setField(changes, field, edits[field]);
  return { ...changes, ...outdatedTags(edits, content?.tags ?? {}) };
}

/** What ID3v1 holds as text. A file's first ID3v2 tag copies these, and would fix a misreading for good. */
const COPIED_TEXT = ['title', 'artist', 'album', 'comment'] as const;

/** The repairs of an old code page that go into a file along with its edits. */
export function unwrittenRepairs({ content, edits }: TrackState): TagChanges {
  const changes: TagChanges = {};
  for (const field of COPIED_TEXT)
    if (content?.misread?.[field] !== undefined) changes[field] = content.tags[field];
  return 'artist' in changes && !('artist' in edits)
    ? { ...changes, artists: content?.tags.artists }
    : changes;
}

/**
 * The file now holds `written`. Unlike a retag that a scan finds, this is no newer word on any field,
 * so an edit or an undo that came while the file was being written stands.
 */
export function decideTagsWritten(
  track: TrackState,
  written: Partial<Metadata>,
  read: FileContent,
): TrackEvent[] {
  const content = keepRepairs(track.content, read, fieldsOf(written));
  const guesses = guessFromPath(track.place.path, content.tags);
  const shown: Partial<Metadata> = {};
  for (const field of fieldsOf(written))
    if (isEdited(track, field) || !DESCRIBED_NAMES.has(field)) setField(shown, field, valueOf(track, field));
  // A cleared field stays an edit, or a guess would fill it.
  const superseded = fieldsOf(written).filter(
    (field) => written[field] !== null && track.edits[field] === written[field],
  );
  return [
    { type: 'TrackFileChanged', data: { content, guesses, superseded } },
    ...decideEdit({ ...track, content, guesses }, shown),
  ];
}

/** What a copy's tags are to say. A field that is absent or null is blank. */
export type WantedTags = TagChanges;

/** A track that was read before a field existed has it blank, so the file's value stays unless it was cleared. */
export function wantedTagsOf(track: TrackState, ofFile: FileTags): WantedTags {
  // What a whole file says of itself is not true of a part.
  const held: FileTags = track.content?.span ? {} : ofFile;
  const wanted = metadataOf(track);
  for (const field of PLAIN_FIELDS)
    if (!isEdited(track, field)) setField(wanted, field, wanted[field] ?? held[field] ?? null);
  const tags = { ...held, ...track.content?.tags };
  return {
    ...wanted,
    ...outdatedTags(track.edits, tags),
    originalDate: tags.originalDate,
    artists: wanted.artist === tags.artist ? tags.artists : undefined,
  };
}

/** The changes that bring a file's tags to `wanted`. What is right stays, with its full date or its total. */
export function differingTags(wanted: WantedTags, held: FileTags): Partial<Metadata> {
  const changes: Partial<Metadata> = {};
  for (const field of EDITABLE_FIELDS) {
    // Zero and false are as good as blank, but for `explicit`, where false marks a clean version.
    const [want, have] = [wanted, held].map(
      (tags) => tags[field] || (field === 'explicit' ? tags[field] : null),
    );
    if ((want ?? null) !== (have ?? null)) setField(changes, field, want ?? null);
  }
  return changes;
}

/** As `differingTags`, but with every text and plain field, since ffmpeg joins lists and puts tags where players do not look. */
export function restatedTags(wanted: WantedTags, held: FileTags): TagChanges {
  const changes = differingTags(wanted, held);
  for (const field of [...TEXT_FIELDS, ...PLAIN_FIELDS]) setField(changes, field, wanted[field] ?? null);
  return { ...changes, originalDate: wanted.originalDate, artists: wanted.artists };
}
