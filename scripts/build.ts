import { rmSync } from 'node:fs';
import { build } from 'rolldown';
import { build as buildWebApp } from 'vite';
import webApp from '../apps/web/vite.config';

/** Node spends longer finding and linking the many small files of these than running them. */
const BUNDLED = [
  '@ledgerline',
  '@nestjs',
  '@oxc-project/runtime',
  '@prisma/client/runtime/client',
  '@prisma/driver-adapter-utils',
  'cli-progress',
  'commander',
  'csv-stringify',
  'iconv-lite',
  'p-limit',
  'prom-client',
  'reflect-metadata',
  'string-width',
  'zod',
];
/** An addon, and what Nest asks for only in features that are not used here. */
const NEVER_BUNDLED = [
  'better-sqlite3',
  '@fastify',
  '@nestjs/microservices',
  '@nestjs/websockets',
  'class-transformer',
  'class-validator',
];

const isAmong = (names: readonly string[], id: string): boolean =>
  names.some((name) => id === name || id.startsWith(`${name}/`));
const isPackageFile = (file: string): boolean => file.includes('node_modules');

/** A bundled package brings all that it needs, which may be other versions than Ledgerline's own. */
function isExternal(id: string, importer: string | undefined, isResolved: boolean): boolean {
  if (isResolved || importer === undefined || !/^[@a-z]/.test(id)) return false;
  return isAmong(NEVER_BUNDLED, id) || !(isAmong(BUNDLED, id) || isPackageFile(importer));
}

if (process.argv.includes('--clean')) rmSync('dist', { recursive: true, force: true });

await build({
  input: {
    main: 'apps/cli/src/main.ts',
    'read-thread': 'libs/media/src/facts/read-thread.ts',
    'walk-thread': 'libs/media/src/files/walk-thread.ts',
  },
  platform: 'node',
  tsconfig: 'tsconfig.json',
  transform: { target: 'node20.19' },
  external: isExternal,
  // No file of ours does anything by being imported, so a command loads only the files of a package that it uses.
  treeshake: {
    moduleSideEffects: (file) => (isPackageFile(file) ? undefined : false),
    manualPureFunctions: ['forListeners', 'forEditors', 'forWholeLibraryEditors', 'forAdmins'],
  },
  output: { dir: 'dist', sourcemap: true, comments: { legal: true, jsdoc: false, annotation: false } },
});

await buildWebApp({ ...webApp, configFile: false });
