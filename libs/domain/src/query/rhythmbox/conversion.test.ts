import { formatSelection } from '../format-selection';
import { parseSelection } from '../parse-query';
import { selectionFromRhythmbox } from './from-rhythmbox';
import { selectionToRhythmbox } from './to-rhythmbox';

const element = (name, children, attributes = {}, text = '') => ({ name, children, attributes, text });
const playlist = (...rules) => element('playlist', [element('conjunction', rules)]);
const rule = (name, prop, value) => element(name, [], { prop }, value);
const outline = ({ name, attributes, text, children }) =>
  name === 'disjunction'
    ? '|'
    : attributes.prop
      ? `${attributes.prop} ${name} ${text}`
      : children.map(outline).join(', ');

test.each([
  ['equals', 'artist', 'Unknown', '(artist.exact==Unknown OR artist:"")'],
  ['not-like', 'genre-folded', 'KNOW', '-(genre.rhythmbox:KNOW OR genre:"")'],
  ['equals', 'duration', '90', 'durationMs>=90000 durationMs<91000'],
  ['less', 'rating', '2,5', '(rating<=2.5 OR rating:"")'],
  ['greater', 'bitrate', '192', 'bitrate>=192000 lossless:no'],
  ['not-like', 'keyword', 'Live', '-keyword.exact:Live'],
  ['equals', 'type', 'podcast-post', 'type:podcast-episode'],
  ['prefix', 'location', 'file:///old/Bl%C3%A5', 'location.exact^=/new/Blå'],
])('%s %s %s is read', (name, prop, value, text) => {
  const moved = (path) => path.replace('/old', '/new');
  expect(formatSelection(selectionFromRhythmbox(playlist(rule(name, prop, value)), moved))).toBe(text);
});

test.each([
  ['rating>3', 'rating greater 3, rating not-equal 3'],
  ['year<=1970', 'date less 719163, date not-equal 0'],
  ['-(genre:pop plays>=2)', 'genre-folded not-like pop, |, play-count less 2, play-count not-equal 2'],
  ['-played:1w', 'last-played current-time-not-within 604800'],
  ['added:2024-02', 'first-seen greater 1706745600, first-seen less 1709251199'],
  ['location^="/my music"', 'location prefix file:///my%20music'],
])('%s is written', (query, rules) => {
  expect(outline(selectionToRhythmbox(parseSelection(query)))).toBe(`type equals song, ${rules}`);
});

test('what the other side cannot say is refused by name', () => {
  expect(() => selectionToRhythmbox(parseSelection('starred:yes'))).toThrow(/no rule like starred:yes/);
  expect(() => selectionFromRhythmbox(playlist(rule('like', 'mountpoint', 'x')))).toThrow(
    /mountpoint like x/,
  );
});

test('subqueries without end are refused', () => {
  let query = playlist();
  for (let depth = 0; depth < 50_000; depth++) query = playlist({ ...query, name: 'subquery' });
  expect(() => selectionFromRhythmbox(query)).toThrow(/nested more than 40/);
});
