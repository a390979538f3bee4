import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { prisma, PROVIDERS, readModels, writeSchema, type Provider } from './prisma-schemas';

function migrationsOf(provider: Provider): { name: string; sql: string }[] {
  const folder = `prisma/migrations/${provider}`;
  return readdirSync(folder)
    .sort()
    .map((file) => ({ name: file.replace(/\.sql$/, ''), sql: readFileSync(`${folder}/${file}`, 'utf8') }));
}

for (const provider of PROVIDERS) prisma('generate', '--schema', writeSchema(provider, readModels()));

// The migrations are compiled in, so that a release needs neither their files nor the Prisma command.
const migrations = Object.fromEntries(PROVIDERS.map((provider) => [provider, migrationsOf(provider)]));
const tables = [...readModels().matchAll(/@@map\("(\w+)"\)/g)].map(([, table]) => table);
writeFileSync(
  'libs/store/src/generated/migrations.ts',
  `export const MIGRATIONS = ${JSON.stringify(migrations)};\nexport const TABLES = ${JSON.stringify(tables)};\n`,
);
