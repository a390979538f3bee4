import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { build as buildWebApp } from 'vite';
import webApp from '../apps/web/vite.config';

if (process.argv.includes('--clean')) rmSync('dist', { recursive: true, force: true });

// Splitting keeps each dynamic import in its own file, so a command loads only what it uses.
await build({
  entryPoints: { main: 'apps/cli/src/main.ts', 'read-thread': 'libs/media/src/disk-content/read-thread.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  sourcemap: true,
  logLevel: 'warning',
});

await buildWebApp({ ...webApp, configFile: false });
