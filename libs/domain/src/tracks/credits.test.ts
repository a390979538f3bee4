import { hostsInCredit, mapCredit, splitCredits } from './credits';
import { numberOfPosition, parseSidePosition } from './numbering';
import { outdatedTags } from './outdated-tags';

describe('credits', () => {
  test.each([
    ['Cy Moss feat. Di Fern', ['Cy Moss', 'Di Fern']],
    ['Cy FT Di', ['Cy', 'Di']],
    ['Cy (Featuring Di); Bo [ft. Cy]', ['Cy', 'Di', 'Bo']],
    ['Cy feat.Di feat. Earth, Wind & Fire', ['Cy', 'Di', 'Earth, Wind & Fire']],
    ['王一、 李二（feat. 张三）', ['王一', '李二', '张三']],
    ['Little Feat feat. Di', ['Little Feat', 'Di']],
    ['Maroon 5 ft. Di', ['Maroon 5', 'Di']],
    ['112 feat. Di', ['112', 'Di']],
  ])('%s names several artists, and keeps its wording', (credit, names) => {
    expect(splitCredits(credit)).toEqual(names);
    expect(mapCredit(credit, (name) => name)).toBe(credit);
  });

  test.each([
    'AC/DC',
    'Earth, Wind & Fire',
    'Little Feat',
    'Little Feat & Friends',
    '10 Ft. Ganja Plant',
    'Daft Punk',
    'The Feathers',
    'Ft. Lake',
    '、',
  ])('%s is one artist', (name) => {
    expect(splitCredits(name)).toEqual([name]);
  });

  test('a guest is no host', () => {
    expect(hostsInCredit('王一、李二 feat. Di')).toEqual(['王一', '李二']);
  });
});

describe('positions on a record', () => {
  test('are in order by side and then by number', () => {
    const numbers = ['A', 'a1', 'A-2', 'A10', 'AA1', 'B2', 'C1/12'].map(numberOfPosition);
    expect(numbers).toEqual([100, 101, 102, 110, 201, 202, 301]);
  });

  test.each(['3', '3/12', 'CD 3', 'Track 1', 'A100', ''])('%j is none', (text) => {
    expect(parseSidePosition(text)).toBeUndefined();
  });
});

describe('what a new name outdates', () => {
  const TAGS = {
    artist: 'Cy feat. Di',
    artistSort: 'Cy',
    musicBrainzArtistId: 'c/d',
    album: 'Rust',
    musicBrainzAlbumId: 'r',
  };

  test.each([
    [{ album: 'Tide' }, { musicBrainzAlbumId: null }],
    [{ album: 'RÚST' }, {}],
    [{ album: 'Tide', musicBrainzAlbumId: 't' }, {}],
    [{ artist: 'Cy feat. Bo' }, { artistSort: null, musicBrainzArtistId: null }],
    [{ artist: 'Di' }, { artistSort: null, musicBrainzArtistId: 'd' }],
  ])('%j also changes %j', (edits, outdated) => {
    expect(outdatedTags(edits, TAGS)).toEqual(outdated);
  });
});
