import type { EventType, LibraryEvent } from '../events/event';
import type { EntryType } from '../tracks/entry-types';
import { fieldsOf } from '../tracks/metadata';
import type { FieldValue } from '../tracks/metadata';
import type { MetadataEdit } from '../tracks/track-events';
import { counted, fieldLabel, listed, quoted } from './wording';

/** Too frequent to be news. */
export const UNREMARKABLE_EVENTS: readonly EventType[] = ['PlayRecorded', 'ResumePositionSaved'];

/** Some events of one type. */
export interface Happening {
  /** The first of them. `PlaylistChanged` is all that others learn of a shared playlist. */
  event: LibraryEvent | { type: 'PlaylistChanged' };
  count: number;
  /** The title of the first one's track, or the name of its playlist. */
  subject: string | null;
}

const SPEAKERS: Readonly<Record<string, string>> = { scanner: 'A scan', sheet: 'A Sheet sync' };

/** What goes without saying beside an event of each type. */
const IMPLIED: Partial<Record<Happening['event']['type'], EventType>> = {
  TrackTrashed: 'TrackWentMissing',
  PlaylistCreated: 'PlaylistEntriesReplaced',
};

/** One sentence for a batch. `actor` is a user's name, `scanner` or `sheet`. */
export function describeBatch(actor: string, happenings: readonly Happening[]): string {
  const types = happenings.map(({ event }) => event.type);
  const told = happenings.filter(({ event }) => !types.some((type) => IMPLIED[type] === event.type));
  const speaker = Object.hasOwn(SPEAKERS, actor) ? SPEAKERS[actor] : actor;
  return `${speaker} ${listed([...new Set(told.map(describeHappening))])}.`;
}

/** What was done, as the end of a sentence: `added 12 tracks`. */
export function describeHappening({ event, count, subject }: Happening): string {
  const named = (noun: string, name: string | null = subject): string =>
    count > 1 || name === null ? counted(count, noun) : `the ${noun} ${quoted(name)}`;
  const tracks = count > 1 || subject === null ? counted(count, 'track') : quoted(subject);
  const playlist = subject === null ? 'a playlist' : `the playlist ${quoted(subject)}`;
  const single = count === 1;

  switch (event.type) {
    case 'SourceAdded':
      return `added ${named('source', event.data.name)}`;
    case 'SourceChanged':
      return `changed ${named('source', event.data.name)}`;
    case 'SourceRemoved':
      return `removed ${named('source', event.data.name)}`;
    case 'DeviceAdded':
      return `added ${named('device', event.data.name)}`;
    case 'DeviceChanged':
      return `changed ${named('device', event.data.name)}`;
    case 'DeviceRemoved':
      return `removed ${named('device', event.data.name)}`;
    case 'TrackAdded':
      return describeAdded(event.data.type, count, subject) ?? `added ${tracks}`;
    case 'TrackFileChanged':
      return `read the ${single ? 'file' : 'files'} of ${tracks} anew`;
    case 'TrackMoved':
      return single
        ? `followed ${tracks} to ${quoted(event.data.to.path)}`
        : `followed ${tracks} to new places`;
    case 'TrackWentMissing':
      return `found ${tracks} missing`;
    case 'TrackTrashed':
      return `moved ${tracks} to the trash`;
    case 'TrackReturned':
      return `found ${tracks} again`;
    case 'TrackForgotten':
      return `forgot ${single ? quoted(event.data.path) : tracks}`;
    case 'TrackBackdated':
      return `gave ${tracks} an earlier date`;
    case 'TrackImported':
      return `imported ${tracks}`;
    case 'KeywordsChanged':
      return `changed the keywords of ${tracks}`;
    case 'MetadataEdited':
      return describeEdit(event.data, tracks, single);
    case 'SheetLinked':
      return 'linked the Sheet';
    case 'SheetUnlinked':
      return 'unlinked the Sheet';
    case 'SheetConflictFound':
      return `found ${counted(count, 'conflict')}`;
    case 'SheetConflictResolved':
      return `resolved ${counted(count, 'conflict')} in favour of the ${event.data.kept === 'sheet' ? 'Sheet' : 'library'}`;
    case 'SheetRowRemoved':
      return `removed ${counted(count, 'row')} from the Sheet`;
    case 'SheetRowRestored':
      return `put ${counted(count, 'row')} back on the Sheet`;
    case 'RatingChanged':
      if (!single) return `changed the ratings of ${tracks}`;
      return event.data.rating === null
        ? `cleared the rating of ${tracks}`
        : `gave ${tracks} ${counted(event.data.rating, 'star')}`;
    case 'StarChanged':
      return `${event.data.starredAt === null ? 'unstarred' : 'starred'} ${tracks}`;
    case 'PlaysImported':
      return `imported the plays of ${tracks}`;
    case 'PlaylistCreated':
      return `created ${named('playlist', event.data.name)}`;
    case 'PlaylistRenamed':
      return single ? `renamed a playlist to ${quoted(event.data.name)}` : `renamed ${named('playlist')}`;
    case 'PlaylistSharingChanged':
      return `${event.data.shared ? 'shared' : 'stopped sharing'} ${named('playlist')}`;
    case 'PlaylistSelectionChanged':
      return `set the rules of ${named('playlist')}`;
    case 'PlaylistEntriesAdded':
      return `added ${single ? counted(event.data.entries.length, 'track') : 'tracks'} to ${single ? playlist : 'playlists'}`;
    case 'PlaylistEntriesRemoved':
      return `removed ${single ? counted(event.data.entryIds.length, 'track') : 'tracks'} from ${single ? playlist : 'playlists'}`;
    case 'PlaylistEntriesMoved':
      return `reordered ${single ? playlist : 'playlists'}`;
    case 'PlaylistEntriesReplaced':
      return `filled ${named('playlist')}`;
    case 'PlaylistDeleted':
      return `deleted ${named('playlist')}`;
    case 'PlaylistRestored':
      return `brought back ${named('playlist')}`;
    case 'PlaylistChanged':
      return 'changed a shared playlist';
    default:
      return `made ${counted(count, 'change')}`;
  }
}

/** Null for music. A podcast comes with its episodes, or from a list with other podcasts. */
function describeAdded(type: EntryType | undefined, count: number, title: string | null): string | null {
  if (type === 'podcast-episode') return `found ${counted(count, 'new episode')}`;
  if (title === null) return null;
  if (type === 'radio' && count === 1) return `added the station ${quoted(title)}`;
  if (type !== 'podcast-feed') return null;
  return `added the podcast ${quoted(title)}${count > 1 ? ` and ${counted(count - 1, 'more item')}` : ''}`;
}

function describeEdit({ changes, previous, undoes }: MetadataEdit, tracks: string, single: boolean): string {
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

/** Whether `undo` reverses such an event. Of the others, some only record what happened. */
export function isUndoable({ type, actor }: { type: Happening['event']['type']; actor: string }): boolean {
  // Undoing a scan would keep its tracks, and delete the playlists that follow its playlist files.
  if (type.startsWith('Playlist')) return type !== 'PlaylistChanged' && actor !== 'scanner';
  return ['MetadataEdited', 'TrackFileChanged', 'KeywordsChanged', 'RatingChanged', 'StarChanged'].includes(
    type,
  );
}
