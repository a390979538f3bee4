import { memoized } from './text';

function counting() {
  const asked = [];
  return { asked, upper: memoized((text) => (asked.push(text), text.toUpperCase())) };
}

test('a text that comes again is worked out once', () => {
  const { asked, upper } = counting();
  expect(['a', '', 'a', '', 'b'].map(upper)).toEqual(['A', '', 'A', '', 'B']);
  expect(asked).toEqual(['a', '', 'b']);
});

test('neither long texts nor many are kept', () => {
  const { asked, upper } = counting();
  const [long, many] = ['x'.repeat(1000), Array.from({ length: 1000 }, (_, index) => `n${index}`)];
  const texts = [long, long, ...many, 'n0'];
  expect(texts.map(upper)).toEqual(texts.map((text) => text.toUpperCase()));
  expect(asked).toEqual(texts);
});
