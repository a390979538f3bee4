import iconv from 'iconv-lite';
import { checkedPatterns, IgnoreRules } from './ignore-rules';

const within = (rules: IgnoreRules, folder: string, text: string | Buffer): IgnoreRules =>
  rules.inside(folder, { hasNoMedia: false, ignoreFile: Buffer.from(text) }) as IgnoreRules;

test.each(['...And More', '.5 Chapter', '.38 Band', '...Ready.mp3', '#1 Hits', '@Home', 'Recycler', '..'])(
  '%s may be music',
  (name) => expect(IgnoreRules.of(['Demos/']).skipsByName(`A/${name}`, true)).toBe(false),
);

test.each([
  '.git',
  '.Trash-1000',
  '.stversions',
  '#snapshot',
  '#recycle',
  '@Recycle',
  'lost+found',
  '@eaDir',
  '._A',
])('%s is not, even to a pattern that takes in every folder', (name) =>
  expect(IgnoreRules.of(['*', '!*/', '!*.mp3']).skipsByName(`A/${name}/1.mp3`, false)).toBe(true),
);

test('a folder that is asked for by name is not hidden, but the hidden ones inside it are', () => {
  const rules = IgnoreRules.of(['!.hack', '!#snapshot/', '!/Phone']);
  expect(['A/.hack', '#snapshot', '.hack/.git'].map((path) => rules.skipsByName(path, true))).toEqual([
    false,
    false,
    true,
  ]);
  expect(rules.inside('Phone', { hasNoMedia: true })).toBe(rules);
  expect(rules.inside('A/Phone', { hasNoMedia: true })).toBe('it holds a .nomedia file');
});

test("the source's patterns come first, and then the nearest file's, from its own folder", () => {
  const rules = within(within(IgnoreRules.of(['!Keep.wav']), '', '*.wav\n'), 'A', '!b.wav\n/Noël.mp3');
  expect(
    ['A/a.WAV', 'A/b.wav', 'A/keep.wav', 'A/Noe\u0308l.mp3', 'A/B/Noël.mp3'].map((path) =>
      rules.reasonToSkip(path, false),
    ),
  ).toEqual(['it matches “*.wav” of .ndignore', null, null, 'it matches “/Noël.mp3” of A/.ndignore', null]);
});

test.each(['utf-8', 'utf-16le', 'windows-1252'])('an ignore file may be in %s, with CRLF', (encoding) => {
  const rules = within(
    IgnoreRules.of(),
    'A',
    iconv.encode('Démos/\r\n*.wav\r\n', encoding, { addBOM: true }),
  );
  expect([rules.skipsByName('A/Démos', true), rules.skipsByName('A/1.wav', false)]).toEqual([true, true]);
});

test('what would be slow to match is refused', () => {
  expect(() => checkedPatterns(['*a'.repeat(7)])).toThrow(/more than 6 wildcards/);
  expect(() => checkedPatterns(Array(1001).fill('a'))).toThrow(/at most 1000/);
  expect(() => within(IgnoreRules.of(), 'A', 'a'.repeat(70_000))).toThrow(/larger than 64 KiB/);
});
