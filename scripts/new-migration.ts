import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { prisma, PROVIDERS, readModels, writeSchema } from './prisma-schemas';

/** The models as of the last migration, which the next one starts from. */
const SNAPSHOT = 'prisma/migrations/snapshot.txt';
const DIALECT_URLS = { sqlite: 'file::memory:', postgresql: 'postgresql://localhost/never-opened' };

const name = process.argv[2] ?? '';
if (!/^[a-z0-9_]+$/.test(name)) throw new Error('Usage: npm run db:migration -- lower_case_name');

const models = readModels();
const earlier = existsSync(SNAPSHOT) ? readFileSync(SNAPSHOT, 'utf8') : '';

for (const provider of PROVIDERS) {
  process.env['PRISMA_DIALECT_URL'] = DIALECT_URLS[provider];
  const [from, to] = [writeSchema(provider, earlier, `${provider}-earlier`), writeSchema(provider, models)];
  const diff = prisma('migrate', 'diff', '--from-schema', from, '--to-schema', to, '--script');
  // Postgres then orders text by code point, as SQLite does, whatever the server's locale.
  const sql = provider === 'postgresql' ? diff.replace(/\bTEXT\b/g, 'TEXT COLLATE "C"') : diff;

  const folder = `prisma/migrations/${provider}`;
  mkdirSync(folder, { recursive: true });
  const number = String(readdirSync(folder).length + 1).padStart(4, '0');
  // What Prisma's models cannot say is written by hand, in a file named after its migration.
  const byHand = `prisma/hand-written/${name}.${provider}.sql`;
  const addition = existsSync(byHand) ? readFileSync(byHand, 'utf8') : '';
  writeFileSync(`${folder}/${number}_${name}.sql`, sql.replace(/^-- CreateSchema\n.*\n\n/m, '') + addition);
}
writeFileSync(SNAPSHOT, models);
