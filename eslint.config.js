import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';
import imports from './scripts/import-rules.mjs';

const ADAPTERS = ['store', 'queue', 'google', 'media'];
const HOSTED_APPS = ['api', 'scanner-worker', 'sheet-sync-worker', 'transcoder-worker'];
/** The packages of use cases, from the top down. */
const FEATURES = ['upkeep', 'sheet', 'transfer', 'sources', 'library'];
const BELOW_APPS = [...FEATURES, ...ADAPTERS, 'domain'];
/** Apps reach the database only through use cases, which check the caller. */
const FOR_APPS = BELOW_APPS.filter((name) => name !== 'store');

/** Which packages each package may import. Everything else is an error, so no cycle can form. */
const MAY_IMPORT = {
  'libs/domain': [],
  'libs/testing': ['google', 'media', 'domain'],
  ...Object.fromEntries(ADAPTERS.map((name) => [`libs/${name}`, ['domain']])),
  ...Object.fromEntries(FEATURES.map((name, place) => [`libs/${name}`, BELOW_APPS.slice(place + 1)])),
  'apps/scanner-worker': ['sources', 'library', 'domain'],
  'apps/sheet-sync-worker': ['sheet', 'library', 'domain'],
  'apps/transcoder-worker': ['transfer', 'library', 'domain'],
  'apps/api': FOR_APPS,
  'apps/web': ['domain'],
  'apps/cli': [...HOSTED_APPS, ...FOR_APPS],
};

const TESTS = ['**/*.test.ts'];
const TEST_HELPERS = ['**/*.fixture.ts'];

function forbidImports(pattern, message) {
  const matches = `[source.value=/${pattern.replaceAll('/', '\\u002F')}/]`;
  const kinds = [
    'ImportDeclaration',
    'ImportExpression',
    'ExportNamedDeclaration',
    'ExportAllDeclaration',
    'TSImportType',
  ];
  return { selector: `:matches(${kinds.join(', ')})${matches}`, message };
}

const COMMAND_ADVICE = '/"ledgerline [a-z]|[ (]--[a-z]{2,}/';
const HINTS = [
  'NewExpression[callee.name="LedgerlineError"] > :nth-child(3)',
  'CallExpression[callee.name=/^(invalid|notFound|conflict|unauthenticated|forbidden|tooLarge|unavailable)$/] > :nth-child(2)',
  'Property[key.name="hint"]',
  ':matches(VariableDeclarator, FunctionDeclaration)[id.name=/hint$/i]',
].flatMap((hint) => [hint, `${hint} *`]);

/** Messages also reach the web app and phone apps, where there is nothing to type. */
const ADVICE_ONLY_IN_HINTS = {
  selector: `:matches(Literal[value=${COMMAND_ADVICE}], TemplateElement[value.raw=${COMMAND_ADVICE}]):not(${HINTS.join(', ')})`,
  message: 'A command or a flag belongs in the hint, not in the message.',
};

function importRules([folder, allowed]) {
  const rules = [
    forbidImports(
      `^@ledgerline/(?!(${allowed.join('|')})$)`,
      `${folder} may import only: ${allowed.join(', ') || 'itself'}.`,
    ),
  ];
  if (folder.startsWith('libs/') && folder !== 'libs/testing') rules.push(ADVICE_ONLY_IN_HINTS);
  if (folder.startsWith('apps/')) {
    rules.push({
      selector:
        ":matches(MemberExpression[property.name='store'], ObjectPattern > Property[key.name='store'])",
      message: 'An app reaches the database through a use case.',
    });
  }
  if (folder === 'libs/domain') {
    rules.push(
      forbidImports(
        '^(?!\\.|zod$|fastest-levenshtein$|node:crypto$)',
        'The domain does no I/O and knows no framework.',
      ),
    );
  }
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    ignores: [...TESTS, ...TEST_HELPERS],
    plugins: { imports },
    rules: {
      'no-restricted-syntax': ['error', ...rules],
      'imports/one-way': 'error',
      'imports/one-barrel': 'error',
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'coverage', '.nx', '**/generated'] },
  js.configs.recommended,
  {
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
    rules: { eqeqeq: 'error', 'no-restricted-imports': ['error', ...builtinModules] },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['apps/web/**/*.{ts,tsx}', 'bench/web.ts'],
    ignores: TESTS,
    languageOptions: { parserOptions: { project: 'apps/web/tsconfig.json' } },
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  { files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  { files: TESTS, extends: [tseslint.configs.recommended] },
  Object.entries(MAY_IMPORT).map(importRules),
);
