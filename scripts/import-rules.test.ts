import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tempFolder } from '@ledgerline/testing';
import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import projectConfig from '../eslint.config.js';

const IMPORT_RULES = projectConfig.filter(({ plugins }) => plugins?.imports);

/** What the linter says of the first of these files, in a package of their own. */
function complaints(files, folder = 'libs/media') {
  const cwd = tempFolder();
  const written = Object.entries(files).map(([name, text]) => [text, join(cwd, folder, 'src', name)]);
  for (const [text, path] of written) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const config = [{ files: ['**/*.ts'], languageOptions: { parser: tseslint.parser } }, ...IMPORT_RULES];
  const [[text, path]] = written;
  return new Linter({ cwd }).verify(text, config, path).map(({ message }) => message);
}

describe('the folders of a package', () => {
  test('may import one way, and within themselves', () => {
    const files = {
      'a/x.ts': "import '../b/y'; import '../c/z'; import './w';",
      'a/w.ts': "import './x';",
      'b/y.ts': "import '../c/z';",
    };
    expect(complaints(files)).toEqual([]);
  });

  test.each(
    [
      (path) => `import { x } from '${path}';`,
      (path) => `import type { X } from '${path}';`,
      (path) => `export { x } from '${path}'; export const y = 1;`,
      (path) => `await import('${path}');`,
      (path) => `type X = typeof import('${path}');`,
    ].map((line) => [line('path'), line]),
  )('may not form a cycle by %s', (_, line) => {
    const files = {
      'a/x.ts': line('../b/deep/y'),
      'b/deep/y.ts': line('../../c'),
      'c.ts': line('./a/other'),
    };
    expect(complaints(files)).toEqual(['Folders import one way: a -> b -> c -> a.']);
  });

  test("may not go through the package's own barrel", () => {
    expect(complaints({ 'a/x.ts': "import '..';", 'index.ts': "export * from './a/x';" })).toEqual([
      'Folders import one way: a -> index -> a.',
    ]);
  });

  test.each(['b/y.test.ts', 'b/y.fixture.ts'])('form no cycle through %s', (name) => {
    const [product, exempt] = [{ 'a/x.ts': "import '../b/y';" }, { [name]: "import '../a/x';" }];
    expect([complaints({ ...product, ...exempt }), complaints({ ...exempt, ...product })]).toEqual([[], []]);
  });

  test.each([
    ['index.ts', "export * from './a/x';", 0],
    ['a/word-index.ts', 'export const x = 1;', 0],
    ['a/index.ts', 'export const x = 1;', 1],
    ['a/all.ts', "export * from './x'; export { y } from './y';", 1],
    ['a/all.ts', "import { y } from './y'; export { y };", 1],
  ])('have no barrel: %s with %s', (name, text, count) => {
    expect(complaints({ [name]: text })).toEqual(Array(count).fill(expect.stringContaining('is a barrel')));
  });
});

test.each([
  ['libs/sheet', '@ledgerline/library', null],
  ['libs/library', '@ledgerline/sheet', 'may import only'],
  ['apps/api', '@ledgerline/library', null],
  ['apps/api', '@ledgerline/store', 'may import only'],
  ['apps/cli', '@ledgerline/store', 'may import only'],
  ['apps/web', '@ledgerline/domain', null],
  ['apps/web', '@ledgerline/library', 'may import only: domain.'],
  ['libs/domain', 'node:fs', 'does no I/O'],
  ['apps/cli', '../../../package.json', null],
  ['apps/cli', '../../api/src/start-api', 'by its @ledgerline name'],
  ['apps/cli', '../../../libs/store/project.json', 'by its @ledgerline name'],
])('%s importing %s: %s', (folder, path, complaint) => {
  expect(complaints({ 'x.ts': `import type { X } from '${path}';` }, folder)).toEqual(
    complaint ? [expect.stringContaining(complaint)] : [],
  );
});

test.each([
  ["new LedgerlineError('invalid', 'It exists. Add --force.');", 1],
  ['const message = `No ${what}. "ledgerline find" lists them.`;', 1],
  ["new LedgerlineError('invalid', 'It exists.', 'Add --force.');", 0],
  ['const check = { message, hint: `Run "ledgerline undo ${batch}".` };', 0],
])('what to type is only in a hint: %s', (text, count) => {
  expect(complaints({ 'x.ts': text })).toEqual(
    Array(count).fill(expect.stringContaining('belongs in the hint')),
  );
});
