import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describeOnBothDatabases, PROJECT_FOLDER, tempFolder } from '@ledgerline/testing';
import { readModels } from '../../../../scripts/prisma-schemas';
import { MIGRATIONS } from '../generated/migrations';
import { MIGRATIONS_TABLE } from './migrations';
import { rawSql } from './raw-sql.fixture';
import { Store } from './store';

const folder = (name: string) => join(PROJECT_FOLDER, 'prisma', 'migrations', name);

test('both databases have the same migrations', () => {
  expect(readdirSync(folder('postgresql'))).toEqual(readdirSync(folder('sqlite')));
});

test.each(['sqlite', 'postgresql'])('the %s migrations that are built in are those on disk', (dialect) => {
  const onDisk = readdirSync(folder(dialect)).map((file) => [
    file,
    readFileSync(join(folder(dialect), file), 'utf8'),
  ]);
  expect(MIGRATIONS[dialect].map(({ name, sql }) => [`${name}.sql`, sql])).toEqual(onDisk);
});

describeOnBothDatabases('the migrations', (database) => {
  async function differenceFromModel(url: string) {
    const schema = join(tempFolder(), 'schema.prisma');
    writeFileSync(schema, `datasource db {\n  provider = "${database.dialect}"\n}\n${readModels()}`);
    const config = join(tempFolder(), 'prisma.config.mjs');
    writeFileSync(config, `export default ${JSON.stringify({ schema, datasource: { url } })};`);
    const args = ['migrate', 'diff', '--config', config, '--from-config-datasource', '--to-schema', schema];
    const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_HIDE_UPDATE_MESSAGE: '1' };
    const prisma = ['node_modules/prisma/build/index.js', ...args];
    return (await promisify(execFile)(process.execPath, prisma, { env, cwd: PROJECT_FOLDER })).stdout.trim();
  }

  test('give exactly the data model, by a check that sees a drift', async () => {
    const url = await database.newUrl();
    await (await Store.open(url)).close();
    await rawSql(url, `DROP TABLE ${MIGRATIONS_TABLE}`);
    // Prisma's models cannot describe a full-text table.
    if (database.dialect === 'sqlite') await rawSql(url, 'DROP TABLE track_words');
    expect(await differenceFromModel(url)).toBe('No difference detected.');

    await rawSql(url, 'ALTER TABLE events ADD COLUMN drifted TEXT');
    expect(await differenceFromModel(url)).toContain('events');
  });
});
