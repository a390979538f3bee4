import { sameData } from '../collections';
import { derivedId } from '../ids';
import { blankListening, type Listening, type ListeningEvent } from '../listening/listening';
import type { PlaylistEntry, PlaylistState } from '../playlists/playlist';
import type { CueTrack, FileTags } from '../tracks/file-facts';
import { guessFromPath, untagged } from '../tracks/guess';
import { fieldsOf, type Metadata } from '../tracks/metadata';
import { valueOf, type FileContent, type TimeSpan, type TrackState } from '../tracks/track';
import { decideEdit } from '../tracks/track-decisions';
import type { MetadataEdit, TrackEvent } from '../tracks/track-events';
import { tracksWithin } from './match-sheets';

// An image is an audio file that a CUE sheet divides, and its parts are the tracks that the sheet names.

/** What is true of one song, so that an image's value is not that of its parts. */
const OWN_TO_A_SONG: readonly string[] = [
  'title',
  'titleSort',
  'trackNumber',
  'trackTotal',
  'position',
  'movement',
  'movementNumber',
  'durationMs',
  'bpm',
  'isrc',
  'musicBrainzTrackId',
  'musicBrainzReleaseTrackId',
] satisfies (keyof FileTags)[];

/** These tags describe the image's artist, and are wrong for a part by another. */
const OF_THE_ARTIST = ['artists', 'artistSort', 'musicBrainzArtistId'] satisfies (keyof FileTags)[];

function omit<Values extends object>(values: Values, names: readonly string[]): Partial<Values> {
  return Object.fromEntries(
    Object.entries(values).filter(([name]) => !names.includes(name)),
  ) as Partial<Values>;
}

/** A song that was cut from an image may still carry its sheet. Marks without names do not outweigh its own tags. */
function isTaggedAsOneSong({ tags: { title, album, trackNumber }, cueTracks = [] }: FileContent): boolean {
  const hasOwnName = title !== undefined && trackNumber !== undefined && title !== album;
  return hasOwnName && cueTracks.every(({ tags }) => tags.title === undefined);
}

/** The tracks that a file is divided into, if any. A sheet beside it comes first, and a book's only marks chapters. */
export function dividingTracks(
  image: TrackState,
  beside: readonly CueTrack[] | undefined,
): readonly CueTrack[] {
  const { content, status, mergedInto } = image;
  if (!content || status !== 'present' || mergedInto || valueOf(image, 'audiobook')) return [];
  const embedded = isTaggedAsOneSong(content)
    ? []
    : tracksWithin(content.cueTracks ?? [], content.tags.durationMs);
  return [beside ?? [], embedded].find((tracks) => tracks.length > 1) ?? [];
}

/** The first part begins with the file, and each lasts until the next, so no sample is left out. */
export function partContents(image: FileContent, tracks: readonly CueTrack[]): FileContent[] {
  const { cueTracks: _sheet, firstFingerprint: _first, misread: _misread, ...file } = image;
  const { durationMs, title, album = title } = image.tags;
  const whole = image.audio.replayGain;
  const albumGain = {
    albumGain: whole?.albumGain ?? whole?.trackGain,
    albumPeak: whole?.albumPeak ?? whole?.trackPeak,
  };
  return tracks.map((track, at) => {
    const span = { start: at === 0 ? 0 : track.start, end: tracks[at + 1]?.start ?? null };
    const endMs = span.end === null ? durationMs : Math.round(span.end * 1000);
    const lengthMs = endMs === undefined ? undefined : endMs - Math.round(span.start * 1000);
    const hasOtherArtist = (track.tags.artist ?? image.tags.artist) !== image.tags.artist;
    const gain = { ...(albumGain.albumGain !== undefined && albumGain), ...track.replayGain };
    return {
      ...file,
      span,
      size: Math.round(image.size * (lengthMs && durationMs ? lengthMs / durationMs : 1 / tracks.length)),
      fingerprint: derivedId(image.fingerprint, JSON.stringify(span)),
      tags: {
        ...omit(image.tags, [...OWN_TO_A_SONG, ...(hasOtherArtist ? OF_THE_ARTIST : [])]),
        ...(album !== undefined && { album }),
        title: `Track ${String(track.tags.trackNumber ?? at + 1).padStart(2, '0')}`,
        ...track.tags,
        ...(lengthMs !== undefined && { durationMs: lengthMs }),
      },
      audio: { ...image.audio, replayGain: Object.keys(gain).length > 0 ? gain : undefined },
    };
  });
}

/** Every installation derives the same id, so that a part finds its row in the Sheet. */
export function partId(imageId: string, position: number): string {
  const alike = 6;
  return imageId.slice(0, alike) + derivedId('part', imageId, String(position)).slice(alike);
}

/** The share of the two spans together that lies in both. */
function overlap(one: TimeSpan, other: TimeSpan, fileEnd: number): number {
  const ends = [one.end ?? fileEnd, other.end ?? fileEnd];
  const shared = Math.min(...ends) - Math.max(one.start, other.start);
  return shared / (Math.max(...ends) - Math.min(one.start, other.start));
}

/** The earlier part that each one continues after a sheet has changed. Ratings follow the audio, and then the title. */
export function continuedParts(
  contents: readonly FileContent[],
  earlier: readonly TrackState[],
): (TrackState | undefined)[] {
  const last = contents.at(-1);
  const fileEnd = (last?.span?.start ?? 0) + (last?.tags.durationMs ?? 1) / 1000;
  const shared = ({ span }: FileContent, old: FileContent): number =>
    span && old.span ? overlap(span, old.span, fileEnd) : 0;
  const signs: ((content: FileContent, old: FileContent) => boolean)[] = [
    (content, old) => sameData(content.span, old.span),
    (content, old) => content.tags.title === old.tags.title && shared(content, old) > 0,
    (content, old) => shared(content, old) > 0.5,
    (content, old) => content.span?.start === old.span?.start,
    ({ tags: { title } }, old) => title === old.tags.title && !/^Track \d+$/.test(title ?? ''),
  ];
  const open = new Set(
    earlier.toSorted((a, b) => Number(a.status === 'missing') - Number(b.status === 'missing')),
  );
  const found: (TrackState | undefined)[] = contents.map(() => undefined);
  for (const sign of signs) {
    for (const [at, content] of contents.entries()) {
      const part = found[at] ?? [...open].find((old) => old.content && sign(content, old.content));
      if (part) open.delete((found[at] = part));
    }
  }
  return found;
}

/** A file that a sheet has as one track stays whole. If it is untagged, the sheet's names replace those guessed. */
export function decideNamesFromSheet(track: TrackState, named: FileTags = {}): TrackEvent[] {
  const { content, place } = track;
  if (!content || track.imported || track.status !== 'present' || content.tags.title !== undefined) return [];
  const guesses = { ...guessFromPath(place.path, content.tags), ...untagged(named, content.tags) };
  return sameData(guesses, track.guesses)
    ? []
    : [{ type: 'TrackFileChanged', data: { content, guesses, superseded: [] } }];
}

/** Those of an image's edits that are true of a part. Where the sheet has one artist, that is the album's too. */
function editsForPart(part: TrackState, edits: Partial<Metadata>): Partial<Metadata> {
  const { artist, albumArtist } = part.content?.tags ?? {};
  const sharesArtist = artist === albumArtist || !albumArtist;
  const own = omit(edits, [...OWN_TO_A_SONG, ...(sharesArtist ? [] : ['artist', ...OF_THE_ARTIST])]);
  return albumArtist && own.artist ? { albumArtist: own.artist, ...own } : own;
}

/** An edit of an image that is divided already. What a person gave the part itself stays. */
export function decidePassedEdit(part: TrackState, { changes, previous }: MetadataEdit): TrackEvent[] {
  const [wanted, replaced] = [editsForPart(part, changes), editsForPart(part, previous)];
  const own = fieldsOf(part.edits).filter((field) => part.edits[field] !== replaced[field]);
  return decideEdit(part, omit(wanted, own));
}

/** What a new part takes over of all that people did to its image. */
export function decideInheritance(part: TrackState, image: TrackState): TrackEvent[] {
  // A track that came from the Sheet has even its guesses as edits, and a CUE sheet knows better than a path.
  const guessed = fieldsOf(image.edits).filter(
    (field) => image.edits[field] === image.guesses[field] && part.content?.tags[field] !== undefined,
  );
  const events = decideEdit(part, editsForPart(part, omit(image.edits, guessed)));
  if (image.keywords?.length)
    events.push({ type: 'KeywordsChanged', data: { added: image.keywords, removed: [] } });
  if (image.addedAt < part.addedAt) events.push({ type: 'TrackBackdated', data: { addedAt: image.addedAt } });
  return events;
}

/** A play of the whole was a play of each part. Its time stays in the history once, with the image. */
export function decideInheritedListening(ofImage: Listening, { start, end }: TimeSpan): ListeningEvent[] {
  const { userId, trackId, ...values } = ofImage;
  if (sameData(ofImage, blankListening(userId, trackId))) return [];
  const at = (values.positionMs ?? 0) / 1000;
  const positionMs = at > start && at < (end ?? Infinity) ? Math.round((at - start) * 1000) : null;
  return [
    {
      type: 'ListeningTransferred',
      data: { values: { ...values, positionMs }, playsGained: [], playsLost: [] },
    },
  ];
}

type Listed = Pick<PlaylistState, 'entries' | 'nextEntryId'>;

function runsAt(entries: readonly PlaylistEntry[], at: number, trackIds: readonly string[]): boolean {
  return trackIds.every((trackId, step) => entries[at + step]?.trackId === trackId);
}

/** A playlist's entries with the parts in place of their image. */
export function entriesWithParts(
  { entries, nextEntryId }: Listed,
  imageId: string,
  partIds: readonly string[],
): PlaylistEntry[] {
  return entries.flatMap((entry, at) => {
    if (entry.trackId !== imageId) return entry;
    // They are there from an earlier division.
    if (runsAt(entries, at + 1, partIds.slice(0, 2))) return [];
    return partIds.map((trackId) => ({ id: nextEntryId++, trackId }));
  });
}

/** The reverse, where a playlist has all the parts in order. They keep their places, as missing tracks do. */
export function entriesWithImage(
  { entries, nextEntryId }: Listed,
  imageId: string,
  partIds: readonly string[],
): PlaylistEntry[] {
  return entries.flatMap((entry, at) =>
    runsAt(entries, at, partIds) ? [{ id: nextEntryId++, trackId: imageId }, entry] : entry,
  );
}

/** What a part is called as a file of its own, in its image's folder. */
export function partPath(imagePath: string, { trackNumber, title }: Partial<Metadata>): string {
  const name = `${String(trackNumber ?? 0).padStart(2, '0')} ${title ?? ''}`.trim().replace(/[\\/]/g, '-');
  return `${imagePath.replace(/\.\w{1,5}$/, '')} - ${name}.flac`;
}
