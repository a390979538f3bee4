import { allowsSource, type AllowedSources } from '../accounts/roles';
import type { FormerIdEvent } from '../albums/album-ids';
import type { Reversal } from '../envelope';
import { undoImportedFacts, type ImportedField } from '../importing/undo-import';
import { counted, fieldLabel, listed, quoted } from '../text';
import { fieldsOf, type FieldValue } from '../tracks/metadata';
import { NO_FILE, type FilePlace, type TrackFile } from '../tracks/track';
import { trackIdOf, type CopiesChange, type MetadataEdit, type TrackEvent } from '../tracks/track-events';
import type { MetadataField } from '../tracks/track-fields';
import type { TrackType } from '../tracks/track-types';
import { undoAlbumChoice, undoFields, undoKeywords, type TrackPast } from '../tracks/undo';
import type { EventDescription, Mention, StreamDescription } from './event';

const COPIES_CHANGE: Pick<EventDescription<CopiesChange, never>, 'details' | 'redact' | 'undo'> = {
  details: ({ trackIds, edits, handover }) => [
    ...trackIds.map((id) => `copy ${id}`),
    ...fieldsOf(edits).map((field) => `${field}: ${JSON.stringify(edits[field])}`),
    ...(handover ? [`file: ${handover.file.place.path}`] : []),
  ],
  redact: ({ handover, ...data }, allowed) => ({
    ...data,
    handover: handover && { ...handover, file: redactFile(handover.file, allowed) },
  }),
  // The next scan would only merge them again.
  undo: { role: 'editor', notOfferedFor: 'scanner' },
};

const IMPORTED_FACT: Pick<EventDescription<{ undoes?: string }, TrackUndo>, 'headline' | 'undo'> = {
  headline: ({ undoes }) => (undoes ? 'An import was undone' : 'Updated by an import'),
  undo: { role: 'editor', reverse: undoImportedFacts, onlyInFeed: true },
};

type TrackUndo = (
  past: TrackPast,
  batch: string,
  force: boolean,
) => Reversal<TrackEvent, MetadataField | ImportedField>;

export const TRACK_EVENTS: StreamDescription<TrackEvent, TrackUndo> = {
  audience: (event) => ({ trackId: trackIdOf(event) }),
  types: {
    TrackAdded: {
      sentence: ({ type }, { count, subject, tracks }) =>
        describeAdded(type, count, subject) ?? `added ${tracks}`,
      headline: () => 'Added to the library',
      details: ({ place }) => [place.path],
      redact: (data, allowed) =>
        data.type === undefined ? { ...data, place: redactPlace(data.place, allowed) } : data,
      undo: 'fact',
    },
    TrackFileChanged: {
      sentence: (_, { tracks, single }) => `read the ${single ? 'file' : 'files'} of ${tracks} anew`,
      headline: () => 'The file changed',
      details: ({ superseded }) => superseded.map((field) => `the file's new ${field} replaces an edit`),
      undo: { role: 'editor', reverse: undoFields, onlyInFeed: true },
    },
    TrackReread: { sentence: null, undo: 'fact' },
    TrackMoved: {
      sentence: ({ to }, { tracks, single }) =>
        `followed ${tracks} to ${single ? quoted(to.path) : 'new places'}`,
      headline: ({ to }) => `Moved to ${to.path}`,
      details: ({ from, to }) => [`${from.path} -> ${to.path}`],
      redact: (data, allowed) => ({
        ...data,
        from: redactPlace(data.from, allowed),
        to: redactPlace(data.to, allowed),
      }),
      undo: 'fact',
    },
    TrackWentMissing: {
      sentence: ({ merged }, { tracks, single }) =>
        merged && single ? `found a merged copy of ${tracks} gone` : `found ${tracks} missing`,
      headline: () => 'The file went missing',
      undo: 'fact',
    },
    TrackTrashed: {
      sentence: (_, { tracks }) => `moved ${tracks} to the trash`,
      implies: 'TrackWentMissing',
      headline: () => 'Moved to the trash',
      undo: 'opposite-action',
    },
    TrackReturned: {
      sentence: (_, { tracks }) => `found ${tracks} again`,
      headline: () => 'The file came back',
      undo: 'fact',
    },
    TrackForgotten: {
      sentence: ({ path }, { tracks, single }) => `forgot ${single ? quoted(path) : tracks}`,
      undo: 'final',
    },
    TrackRecalled: {
      sentence: (_, { tracks }) => `brought back ${tracks}`,
      headline: () => 'Came back with its source',
      redact: (data, allowed) =>
        allowsSource(allowed, data.place.sourceId)
          ? data
          : { ...data, ...NO_FILE, trashed: undefined, imported: undefined },
      undo: 'opposite-action',
    },
    TrackBackdated: {
      sentence: ({ undoes }, { tracks }) =>
        undoes ? `restored the date of ${tracks}` : `gave ${tracks} an earlier date`,
      ...IMPORTED_FACT,
    },
    TrackImported: {
      sentence: ({ undoes }, { tracks }) => `${undoes ? 'restored' : 'imported'} ${tracks}`,
      ...IMPORTED_FACT,
    },
    CopiesMerged: {
      sentence: ({ trackIds }, { tracks, single }) =>
        `merged ${single && trackIds.length === 1 ? 'a copy' : 'copies'} into ${tracks}`,
      headline: ({ trackIds }) => `Merged with ${copies(trackIds)}`,
      ...COPIES_CHANGE,
    },
    CopiesSeparated: {
      sentence: (_, { tracks }) => `separated ${tracks} from merged copies`,
      headline: ({ trackIds }) => `Separated from ${copies(trackIds)}`,
      ...COPIES_CHANGE,
    },
    TrackDivided: {
      sentence: (_, { tracks, single }) =>
        `divided ${tracks} by ${single ? 'its CUE sheet' : 'their CUE sheets'}`,
      headline: ({ parts }) => `Divided into ${parts} tracks by a CUE sheet`,
      undo: 'fact',
    },
    TrackMadeWhole: {
      sentence: (_, { tracks }) => `made ${tracks} whole again`,
      headline: () => 'One track again',
      undo: 'fact',
    },
    TrackMerged: { sentence: null, undo: 'opposite-action' },
    TrackSeparated: {
      sentence: null,
      headline: () => 'A merge was undone',
      details: () => ['a track of its own again'],
      redact: ({ file }, allowed) => ({ file: file && redactFile(file, allowed) }),
      undo: 'opposite-action',
    },
    MetadataEdited: {
      sentence: (edit, mention) => describeEdit(edit, mention) + lastEditor(edit),
      headline: (edit) => (edit.undoes ? 'An edit was undone' : `Tags edited${lastEditor(edit)}`),
      details: ({ previous, changes, googleAccount }) => [
        ...fieldsOf(changes).map(
          (field) => `${field}: ${JSON.stringify(previous[field])} -> ${JSON.stringify(changes[field])}`,
        ),
        ...(googleAccount ? [`the Sheet was last changed by ${googleAccount}`] : []),
      ],
      undo: { role: 'editor', reverse: undoFields },
    },
    TrackFiled: { sentence: null, undo: 'fact' },
    AlbumChosen: {
      sentence: ({ action, undoes }, { tracks }) =>
        undoes
          ? `undid an album ${action} of ${tracks}`
          : action === 'merge'
            ? `merged albums of ${tracks}`
            : `split an album of ${tracks}`,
      implies: 'MetadataEdited',
      headline: ({ action, undoes }) =>
        undoes ? `An album ${action} was undone` : `Its album was ${action === 'merge' ? 'merged' : 'split'}`,
      undo: { role: 'editor', reverse: undoAlbumChoice, onlyInFeed: true },
    },
    KeywordsChanged: {
      sentence: (_, { tracks }) => `changed the keywords of ${tracks}`,
      headline: ({ added, removed }) =>
        `Keywords: ${[...added.map((word) => `+${word}`), ...removed.map((word) => `−${word}`)].join(', ')}`,
      details: ({ added, removed }) => [
        ...removed.map((word) => `- ${word}`),
        ...added.map((word) => `+ ${word}`),
      ],
      undo: { role: 'editor', reverse: undoKeywords },
    },
  },
};

/** A track that came from a source that the user lacks does not tell where it was. */
function redactPlace(place: FilePlace, allowed: AllowedSources): FilePlace {
  return allowsSource(allowed, place.sourceId) ? place : { sourceId: '', path: '' };
}

function redactFile(file: TrackFile, allowed: AllowedSources): TrackFile {
  return allowsSource(allowed, file.place.sourceId) ? file : NO_FILE;
}

function copies({ length }: readonly string[]): string {
  return length === 1 ? 'a copy' : `${length} copies`;
}

/** Null for music. A podcast comes with its episodes, or from a list with other podcasts. */
function describeAdded(type: TrackType | undefined, count: number, title: string | null): string | null {
  if (type === 'podcast-episode') return `found ${counted(count, 'new episode')}`;
  if (title === null) return null;
  if (type === 'radio' && count === 1) return `added the station ${quoted(title)}`;
  if (type !== 'podcast-feed') return null;
  return `added the podcast ${quoted(title)}${count > 1 ? ` and ${counted(count - 1, 'more item')}` : ''}`;
}

function lastEditor({ googleAccount }: MetadataEdit): string {
  return googleAccount ? ` (the Sheet was last changed by ${googleAccount})` : '';
}

function describeEdit({ changes, previous, undoes }: MetadataEdit, { tracks, single }: Mention): string {
  const fields = fieldsOf(changes);
  const [field] = fields;
  if (!single || field === undefined) return `${undoes ? 'undid changes to' : 'edited'} ${tracks}`;
  const what = `the ${listed(fields.map(fieldLabel))} of ${tracks}`;
  if (fields.length > 1) return `${undoes ? 'restored' : 'changed'} ${what}`;
  const [from = null, to = null] = [previous[field], changes[field]];
  if (to === null) return `cleared ${what}`;
  if (field === 'title' && from !== null)
    return `renamed ${shown(from)} ${undoes ? 'back ' : ''}to ${shown(to)}`;
  if (undoes) return `set ${what} back to ${shown(to)}`;
  return from === null
    ? `set ${what} to ${shown(to)}`
    : `changed ${what} from ${shown(from)} to ${shown(to)}`;
}

function shown(value: NonNullable<FieldValue>): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'string' ? quoted(value) : String(value);
}

export const FORMER_ID_EVENTS: StreamDescription<FormerIdEvent> = {
  audience: () => ({}),
  types: { IdForwarded: { sentence: null, undo: 'fact' } },
};
