import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '@ledgerline/testing';
import { seal, unseal } from './sealing';

const machine = (secretKey = null) => ({ dataFolder: tempFolder(), secretKey });

test('callers that start together share one key, in a file that only its owner can read', async () => {
  const config = machine();
  const sealed = await Promise.all(
    Array.from({ length: 20 }, () => seal(config, 'webhook-secret', 'sëcret')),
  );
  expect(new Set(sealed).size).toBe(20);
  for (const text of sealed) expect(await unseal(config, 'webhook-secret', text)).toBe('sëcret');
  expect(readdirSync(config.dataFolder)).toEqual(['secret.key']);
  expect(statSync(join(config.dataFolder, 'secret.key')).mode & 0o777).toBe(0o600);
});

test("the key file's text serves as LEDGERLINE_SECRET_KEY on another machine", async () => {
  const first = machine();
  const sealed = await seal(first, 'google-sign-in', 'grant');
  const second = machine(readFileSync(join(first.dataFolder, 'secret.key'), 'utf8').trim());
  expect(await unseal(second, 'google-sign-in', sealed)).toBe('grant');
  expect(readdirSync(second.dataFolder)).toEqual([]);
});

test('a wrong, absent or short key is a clear error, and reading makes no new key', async () => {
  const sealed = await seal(machine(), 'google-sign-in', 'grant');
  await expect(unseal(machine('k'.repeat(32)), 'google-sign-in', sealed)).rejects.toMatchObject({
    message: expect.stringMatching(/not the one in LEDGERLINE_SECRET_KEY/),
    hint: expect.stringMatching(/google login/),
  });
  const keyless = machine();
  await expect(unseal(keyless, 'google-sign-in', sealed)).rejects.toThrow(/is not at .*secret\.key/);
  expect(readdirSync(keyless.dataFolder)).toEqual([]);
  await expect(seal(machine('short'), 'google-sign-in', 'grant')).rejects.toThrow(/shorter than 32/);
});

test('sealed text opens only whole, and only for its own purpose', async () => {
  const config = machine();
  const sealed = await seal(config, 'google-sign-in', 'grant');
  await expect(unseal(config, 'webhook-secret', sealed)).rejects.toThrow(/encrypted with/);
  await expect(unseal(config, 'google-sign-in', sealed.slice(0, -4))).rejects.toThrow(/encrypted with/);
});
