import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

export const PROVIDERS = ['sqlite', 'postgresql'] as const;
export type Provider = (typeof PROVIDERS)[number];

export function prisma(...args: string[]): string {
  return execFileSync(process.execPath, ['node_modules/prisma/build/index.js', ...args], {
    encoding: 'utf8',
    env: { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_HIDE_UPDATE_MESSAGE: '1' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

/** The one data model: every file of prisma/models. */
export function readModels(): string {
  const files = readdirSync('prisma/models').sort();
  return files.map((file) => readFileSync(`prisma/models/${file}`, 'utf8')).join('\n');
}

/** Prisma ties a schema to one database, so each gets its own header over the same models. */
export function writeSchema(provider: Provider, models: string, name: string = provider): string {
  const path = `prisma/generated/${name}.prisma`;
  const header = `
datasource db {
  provider = "${provider}"
}

generator client {
  provider            = "prisma-client"
  output              = "../../libs/store/src/generated/${provider}"
  moduleFormat        = "esm"
  importFileExtension = ""
  compilerBuild       = "small"
}
`;
  mkdirSync('prisma/generated', { recursive: true });
  writeFileSync(path, `${header}\n${models}`);
  return path;
}
