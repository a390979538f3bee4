import type { FileTags } from '../tracks/file-facts';
import { artistsOf, metadataOf, valueOf } from '../tracks/track';
import { TrackStory } from '../tracks/track.fixture';
import { undoFields } from '../tracks/undo';
import { decideArtistRename, parseArtistName } from './rename-artist';

function renamed(tags: FileTags, from = 'Ann', to = 'Zoë'): TrackStory {
  const story = TrackStory.scanned(tags);
  return story.add(decideArtistRename(story.track, { from, to }));
}

test.each([
  ['Ann', 'Zoë'],
  ['ÁNN', 'Zoë'],
  ['Bo; Ann; Cy', 'Bo; Zoë; Cy'],
  ['Ann; Zoe', 'Zoë'],
  ['Ann feat. Bo', 'Zoë feat. Bo'],
  ['Bo (Ft. Ann)', 'Bo (Ft. Zoë)'],
  ['Cy; Anna featuring Ann', 'Cy; Anna featuring Zoë'],
])('%s becomes %s in every credit, and in no other field', (before, after) => {
  const { track } = renamed({
    artist: before,
    albumArtist: before,
    composer: before,
    title: 'Ann',
    album: 'Ann',
  });
  expect(track.edits).toEqual({ artist: after, albumArtist: after, composer: after });
});

test.each(['Anna', 'Ann Lee', 'Mary Ann', 'Ann & the Bees', 'Bo feat. Cy, Ann & Di', 'Bo;  Cy'])(
  '%s stays',
  (artist) => {
    expect(renamed({ artist }).track.edits).toEqual({});
  },
);

test.each([
  ['Ann & Bo', ['Ann', 'Bo'], 'Zoë & Bo', ['Zoë', 'Bo']],
  ['Ann Lee with Ann', ['Ann', 'Ann Lee'], 'Ann Lee with Zoë', ['Zoë', 'Ann Lee']],
  ['Anna and friends', ['Anna', 'Ann'], 'Anna; Zoë', ['Anna', 'Zoë']],
])("%s keeps the co-artists of its file's list", (artist, artists, wording, credited) => {
  const { track } = renamed({ artist, artists });
  expect([valueOf(track, 'artist'), artistsOf(track)]).toEqual([wording, credited]);
});

test('the list of artists follows a second renaming, and its undoing', () => {
  const story = renamed({ artist: 'Ann & (Bo)', artists: ['Ann', '(Bo)'] });
  story.add(decideArtistRename(story.track, { from: '(Bo)', to: '$&' }), 'second');
  expect([metadataOf(story.track).artist, artistsOf(story.track)]).toEqual(['Zoë & $&', ['Zoë', '$&']]);
  story.add(undoFields({ current: story.track, history: story.history }, 'second', false).events);
  expect(artistsOf(story.track)).toEqual(['Zoë', '(Bo)']);
});

test('a new name is one name', () => {
  expect(parseArtistName(' AC/DC ')).toBe('AC/DC');
  expect(() => parseArtistName(' ')).toThrow('blank');
  expect(() => parseArtistName('A; B')).toThrow('one name');
});
