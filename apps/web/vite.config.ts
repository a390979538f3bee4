import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { defineConfig, type Plugin } from 'vite';

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const OUTPUT = fromHere('../../dist/web');

const precompress: Plugin = {
  name: 'precompress',
  writeBundle() {
    const files = readdirSync(OUTPUT, { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((name) => /\.(html|js|css|svg)$/.test(name))) {
      const bytes = readFileSync(join(OUTPUT, file));
      const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
      writeFileSync(join(OUTPUT, `${file}.br`), brotliCompressSync(bytes, { params }));
      writeFileSync(join(OUTPUT, `${file}.gz`), gzipSync(bytes, { level: 9 }));
    }
  },
};

/** Vite lists the licences of the scripts that it bundles, but not of what a style sheet brings in. */
const fontLicences: Plugin = {
  name: 'font-licences',
  generateBundle() {
    const fonts = fromHere('../../node_modules/@fontsource-variable');
    for (const font of readdirSync(fonts)) {
      const source = readFileSync(join(fonts, font, 'LICENSE'));
      this.emitFile({ type: 'asset', fileName: `licence-${font}.txt`, source });
    }
  },
};

const refuseNodeModules: Plugin = {
  name: 'refuse-node-modules',
  renderChunk(code, { fileName }) {
    const [, name] = /^import .*["'](node:\w+)["']/m.exec(code) ?? [];
    if (name) this.error(`${fileName} needs ${name}. The web app may use only the domain's pure modules.`);
  },
};

export default defineConfig({
  root: fromHere('.'),
  logLevel: 'warn',
  plugins: [refuseNodeModules, fontLicences, precompress],
  resolve: { alias: { '@ledgerline/domain': fromHere('../../libs/domain/src/index.ts') } },
  build: {
    outDir: OUTPUT,
    emptyOutDir: true,
    // The content security policy allows no data: addresses for scripts and fonts.
    assetsInlineLimit: 0,
    license: { fileName: 'licences.md' },
    reportCompressedSize: false,
    rolldownOptions: {
      input: { index: fromHere('index.html'), share: fromHere('share.html') },
      external: [/^node:/],
      // Importing one rule of the domain must not bring in all the others, and their schemas.
      treeshake: {
        moduleSideEffects: (id, external) => !external && !/libs[\\/]domain|[\\/]zod[\\/]/.test(id),
      },
      checks: { pluginTimings: false },
      onLog(level, log, report) {
        if (log.code !== 'MODULE_LEVEL_DIRECTIVE') report(level, log);
      },
    },
  },
});
