import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { knownFormats, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases, tempFolder } from '@ledgerline/testing';
import { authenticateApp } from '../accounts/app-passwords';
import { signIn } from '../accounts/sign-in';
import { userWithToken } from '../accounts/tokens';
import { restoreBackup } from '../backup/restore';
import { OWNER, TestLibrary } from '../library.fixture';
import { readSample, SAMPLE_PASSWORD, SAMPLES_FOLDER } from './sample.fixture';

const FORMATS = readdirSync(SAMPLES_FOLDER).sort();

async function expectWhole(home: TestLibrary, format: string) {
  const { library } = home;
  const { token, appPassword, contents } = JSON.parse(
    readFileSync(join(SAMPLES_FOLDER, format, 'expected.json')),
  );
  expect(await readSample(library)).toMatchObject(contents);
  expect(await verifyReadModels(library.store)).toMatchObject({ ok: true });

  const [address, salt] = ['127.0.0.1', 'salt'];
  const salted = createHash('md5')
    .update(appPassword + salt)
    .digest('hex');
  expect(await userWithToken(library, token)).toMatchObject({ name: 'parent' });
  expect(await authenticateApp(library, { address, name: 'child', token: salted, salt })).toMatchObject({
    name: 'child',
  });
  await signIn(library, { name: 'child', password: SAMPLE_PASSWORD }, { address });
  expect(await home.edit('Ebb', { title: 'Neap' })).toMatchObject({ title: 'Neap' });
  await library.close();
}

test('each data format has a sample', async () => {
  expect(FORMATS).toEqual(await knownFormats());
});

test.each(FORMATS)('a data folder of the format %s opens whole', async (format) => {
  const folder = tempFolder();
  writeFileSync(
    join(folder, 'library.db'),
    gunzipSync(readFileSync(join(SAMPLES_FOLDER, format, 'library.db.gz'))),
  );
  copyFileSync(join(SAMPLES_FOLDER, format, 'secret.key'), join(folder, 'secret.key'));
  await expectWhole(await TestLibrary.open({ LEDGERLINE_DATA: folder }), format);
});

describeOnBothDatabases('a backup', (database) => {
  test.each(FORMATS)('of the format %s restores whole', async (format) => {
    const home = await TestLibrary.open({ DATABASE_URL: await database.newUrl() });
    await restoreBackup(home.library, OWNER, join(SAMPLES_FOLDER, format, 'library.backup'));
    await expectWhole(home, format);
  });
});
