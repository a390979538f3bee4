import { parseEdit } from './metadata';
import { artistsOf, metadataOf } from './track';
import { decideEdit, decideSighting, decideUnreadTrack } from './track-decisions';
import { TrackStory } from './track.fixture';
import { undoFields } from './undo';

const edit = (story, changes, batch?) => story.add(decideEdit(story.track, changes), batch);
const undo = (story, batch, force = false) =>
  story.add(
    undoFields({ current: story.track, history: story.history }, batch, force).events,
    `undo ${batch}`,
  );

describe('the newest word on a field', () => {
  test('an edit to the value that a track has makes no event', () => {
    expect(decideEdit(TrackStory.scanned({ title: 'Tide' }).track, { title: 'Tide', year: null })).toEqual(
      [],
    );
  });

  test('reading an unchanged file makes no event', () => {
    expect(TrackStory.scanned({ title: 'Tide' }).rescan({ title: 'Tide' }).history).toHaveLength(1);
  });

  test('a retag replaces only the edits of the fields that it changed', () => {
    const story = edit(TrackStory.scanned({ title: 'Tide', year: 1990 }), { title: 'Tides', year: 1991 });
    story.rescan({ title: 'Tide', year: 2001, genre: 'Folk' });
    expect(metadataOf(story.track)).toMatchObject({ title: 'Tides', year: 2001, genre: 'Folk' });
  });

  test('removing a tag does not undo an edit', () => {
    const story = edit(TrackStory.scanned({ title: 'Tide' }), { title: 'Tides' }).rescan({});
    expect(metadataOf(story.track).title).toBe('Tides');
  });

  test('a field cleared on purpose is filled by neither its old tag nor a guess', () => {
    const story = edit(TrackStory.scanned({ album: 'Tagged' }, 'Band/Record/song.mp3'), {
      album: null,
      artist: null,
    });
    story.rescan({ album: 'Tagged', year: 2000 });
    expect(metadataOf(story.track)).toMatchObject({ album: null, artist: null });
  });

  test('guesses follow a move, and tags do not', () => {
    const story = TrackStory.scanned({ title: 'Tide' }, 'Band/Old/song.mp3');
    story.add(decideSighting(story.track, { sourceId: 'disk', path: 'Band/New/other.mp3' }));
    expect(metadataOf(story.track)).toMatchObject({ title: 'Tide', album: 'New' });
  });

  test("the Sheet's values beat the tags at the first reading, even where they match a guess", () => {
    const story = new TrackStory().add(
      decideUnreadTrack({ sourceId: 'drive', path: 'Tide.mp3' }, { title: 'Tide', genre: null }),
    );
    story.rescan({ title: 'TRACK 1', genre: 'Folk' });
    expect(metadataOf(story.track)).toMatchObject({ title: 'Tide', genre: 'Folk' });
  });

  test("the file's list of artists holds until the artist is edited", () => {
    const story = TrackStory.scanned({ artist: 'One feat. Two', artists: ['One', 'Two'] });
    expect(artistsOf(story.track)).toEqual(['One', 'Two']);
    expect(artistsOf(edit(story, { artist: 'AC/DC; Three' }).track)).toEqual(['AC/DC', 'Three']);
  });
});

describe('undo', () => {
  test('gives the field back to its tag', () => {
    const story = undo(edit(TrackStory.scanned({ title: 'Tide' }), { title: 'Typo' }, 'a'), 'a');
    expect([metadataOf(story.track).title, story.track.edits]).toEqual(['Tide', {}]);
  });

  test('gives back an earlier edit, and can itself be undone', () => {
    const story = edit(
      edit(TrackStory.scanned({ title: 'Tide' }), { title: 'First' }, 'a'),
      { title: 'Second' },
      'b',
    );
    expect(metadataOf(undo(story, 'b').track).title).toBe('First');
    expect(metadataOf(undo(story, 'undo b').track).title).toBe('Second');
  });

  test('keeps a value that was changed again, unless forced', () => {
    const story = edit(
      edit(TrackStory.scanned({}), { genre: 'Pop', year: 1999 }, 'a'),
      { genre: 'Jazz' },
      'b',
    );
    expect(undoFields({ current: story.track, history: story.history }, 'a', false).kept).toEqual(['genre']);
    expect(metadataOf(undo(story, 'a').track)).toMatchObject({ genre: 'Jazz', year: null });
    expect(metadataOf(undo(story, 'a', true).track).genre).toBeNull();
  });

  test('brings back the edit that a retag replaced', () => {
    const story = edit(TrackStory.scanned({ title: 'Tide' }), { title: 'Mine' }).rescan(
      { title: 'Junk' },
      'scan',
    );
    expect(metadataOf(undo(story, 'scan').track).title).toBe('Mine');
  });
});

describe('an edit as people type it', () => {
  test('is cleaned and typed by its field', () => {
    expect(
      parseEdit({
        title: ' 007 ',
        year: '1999',
        comment: '',
        genres: ['Folk', ' Pop'],
        compilation: 'yes',
        album: 'Noe\u0308l\0',
      }),
    ).toEqual({
      title: '007',
      year: 1999,
      comment: null,
      genre: 'Folk; Pop',
      compilation: true,
      album: 'No\u00ebl',
    });
  });

  test.each([
    [{ year: 'soon' }, /year must be a whole number/],
    [{ trackNumber: 1.5 }, /trackNumber must be a whole number/],
    [{ size: 1 }, /"size" is not a field that can be edited/],
    [{ title: { nested: true } }, /single value/],
    [{ title: 'x'.repeat(10_001) }, /longer than 10000/],
    [{ artist: 'One', artists: ['Two'] }, /disagree/],
  ])('is refused with the cause: case %#', (fields, cause) => {
    expect(() => parseEdit(fields)).toThrow(cause);
  });
});
