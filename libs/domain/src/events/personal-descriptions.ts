import type { ErasedEvent } from '../accounts/erasing';
import { userIdOf } from '../envelope';
import type { ImportEvent } from '../importing/import-events';
import { subjectOfListening, type ListeningEvent } from '../listening/listening';
import { undoListening } from '../listening/listening-decisions';
import { playlistIdOf, type PlaylistEvent } from '../playlists/playlist';
import { undoPlaylist } from '../playlists/playlist-undo';
import { counted, quoted } from '../text';
import type { Mention, StreamDescription, Undo } from './event';

export const LISTENING_EVENTS: StreamDescription<ListeningEvent, typeof undoListening> = {
  audience(event) {
    const { userId, trackId } = subjectOfListening(event);
    return { ownerId: userId, trackId };
  },
  types: {
    RatingChanged: {
      sentence({ rating }, { tracks, single }) {
        if (!single) return `changed the ratings of ${tracks}`;
        return rating === null
          ? `cleared the rating of ${tracks}`
          : `gave ${tracks} ${counted(rating, 'star')}`;
      },
      headline: ({ rating }) => (rating ? `Rated ${rating} of 5` : 'Rating cleared'),
      details: ({ rating }) => [`rating: ${rating ?? 'none'}`],
      undo: { role: 'listener', reverse: undoListening },
    },
    StarChanged: {
      sentence: ({ starredAt }, { tracks }) => `${starredAt ? 'starred' : 'unstarred'} ${tracks}`,
      headline: ({ starredAt }) => (starredAt ? 'Starred' : 'Star removed'),
      details: ({ starredAt }) => [starredAt ? 'starred' : 'star taken off'],
      undo: { role: 'listener', reverse: undoListening },
    },
    PlayRecorded: { sentence: null, details: ({ playedAt }) => [`played at ${playedAt}`], undo: 'fact' },
    PlaysImported: {
      sentence: ({ undoes }, { tracks }) => `${undoes ? 'restored' : 'imported'} the plays of ${tracks}`,
      headline: ({ count, undoes }) =>
        undoes ? 'Imported plays restored' : `${counted(count, 'play')} imported`,
      details: ({ count }) => [`plays elsewhere: ${count}`],
      undo: { role: 'listener', reverse: undoListening, onlyInFeed: true },
    },
    ResumePositionSaved: { sentence: null, undo: 'fact' },
    ListeningTransferred: { sentence: null, undo: 'opposite-action' },
  },
};

export const IMPORT_EVENTS: StreamDescription<ImportEvent> = {
  audience: ({ actor }) => ({ ownerId: userIdOf(actor) ?? undefined }),
  types: {
    ImportMade: {
      sentence: ({ name, undoes }) => `${undoes ? 'reversed an import of' : 'imported'} ${quoted(name)}`,
      undo: { role: 'listener' },
    },
  },
};

/** Undoing a scan would keep its tracks, and delete the playlists that follow its playlist files. */
const undo: Undo<typeof undoPlaylist> = { role: 'listener', reverse: undoPlaylist, notOfferedFor: 'scanner' };

export const PLAYLIST_EVENTS: StreamDescription<PlaylistEvent, typeof undoPlaylist> = {
  audience(event) {
    const { ownerId, shared } = event.data;
    const tellsOthers = shared || event.type === 'PlaylistSharingChanged';
    const notice = { type: 'PlaylistChanged', data: { ownerId, shared } } as const;
    return { ownerId, playlistId: playlistIdOf(event), ...(tellsOthers && { notice }) };
  },
  types: {
    PlaylistCreated: {
      sentence: ({ name }, { named }) => `created ${named('playlist', name)}`,
      implies: 'PlaylistEntriesReplaced',
      undo,
    },
    PlaylistRenamed: {
      sentence: ({ name }, { named, single }) =>
        single ? `renamed a playlist to ${quoted(name)}` : `renamed ${named('playlist')}`,
      undo,
    },
    PlaylistSharingChanged: {
      sentence: ({ shared }, { named }) => `${shared ? 'shared' : 'stopped sharing'} ${named('playlist')}`,
      undo,
    },
    PlaylistCollaborationChanged: {
      sentence: ({ collaborative }, { named }) =>
        `${collaborative ? 'let' : 'stopped letting'} others edit ${named('playlist')}`,
      undo,
    },
    PlaylistCommentChanged: { sentence: (_, { named }) => `described ${named('playlist')}`, undo },
    PlaylistSelectionChanged: { sentence: (_, { named }) => `set the rules of ${named('playlist')}`, undo },
    PlaylistEntriesAdded: {
      sentence: ({ entries }, mention) => `added ${tracksIn(entries, mention)} to ${playlistIn(mention)}`,
      undo,
    },
    PlaylistEntriesRemoved: {
      sentence: ({ entryIds }, mention) =>
        `removed ${tracksIn(entryIds, mention)} from ${playlistIn(mention)}`,
      undo,
    },
    PlaylistEntriesMoved: { sentence: (_, mention) => `reordered ${playlistIn(mention)}`, undo },
    PlaylistEntriesReplaced: { sentence: (_, { named }) => `filled ${named('playlist')}`, undo },
    PlaylistEntriesRepointed: { sentence: null, undo: 'opposite-action' },
    PlaylistDeleted: { sentence: (_, { named }) => `deleted ${named('playlist')}`, undo },
    PlaylistRestored: { sentence: (_, { named }) => `brought back ${named('playlist')}`, undo },
  },
};

/** They are nobody's, so nobody is shown them. */
export const ERASED_EVENTS: StreamDescription<ErasedEvent> = {
  audience: () => ({ ownerId: '' }),
  types: { EventErased: { sentence: null, undo: 'final' } },
};

function tracksIn(entries: readonly unknown[], { single }: Mention): string {
  return single ? counted(entries.length, 'track') : 'tracks';
}

function playlistIn({ single, subject }: Mention): string {
  if (!single) return 'playlists';
  return subject === null ? 'a playlist' : `the playlist ${quoted(subject)}`;
}
