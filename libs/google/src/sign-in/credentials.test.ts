import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { STAND_IN_SECRET, STAND_IN_USER, standInServiceAccount, tempFolder } from '@ledgerline/testing';
import { readClientFile, readCredentialsFile } from './credentials';

const USER = JSON.stringify(STAND_IN_USER, null, 2).replaceAll('\n', '\r\n');
const CLIENT = { client_id: 'id', client_secret: STAND_IN_SECRET };

function saved(content) {
  const path = join(tempFolder(), 'google.json');
  writeFileSync(
    path,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return path;
}

it.each([
  ['UTF-8', USER],
  ['UTF-8 with a mark', `\uFEFF${USER}`],
  ['UTF-16', Buffer.from(`\uFEFF${USER}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(USER, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${USER}`, 'utf16le').swap16()],
])('reads credentials in %s', async (_, content) => {
  expect(await readCredentialsFile(saved(content))).toEqual(STAND_IN_USER);
});

it('reads a service account', async () => {
  const account = await readCredentialsFile(saved({ ...standInServiceAccount(), project_id: 'p' }));
  expect(account).toMatchObject({
    type: 'service_account',
    client_email: standInServiceAccount().client_email,
  });
});

it.each([
  [/does not exist/, () => join(tempFolder(), 'none.json')],
  [/is a folder/, () => tempFolder()],
  [/given as JSON text/, () => USER],
  [/too large/, () => saved(' '.repeat(100_000))],
  [/not a JSON object/, () => saved('')],
  [/not a JSON object/, () => saved(USER.slice(0, -3))],
  [/not a JSON object/, () => saved([STAND_IN_SECRET])],
  [/an OAuth client, not a sign-in/, () => saved({ installed: CLIENT })],
  [/not of type/, () => saved({ type: STAND_IN_SECRET })],
  [/no usable refresh_token/, () => saved({ ...STAND_IN_USER, refresh_token: '' })],
  [
    /no usable private_key/,
    () => saved({ type: 'service_account', client_email: 'a', private_key: STAND_IN_SECRET }),
  ],
])('says in one line %s, without quoting the file', async (problem, path) => {
  const error = await readCredentialsFile(path()).catch((thrown) => thrown);
  expect(error).toMatchObject({ kind: 'invalid', message: expect.stringMatching(problem) });
  expect(error.message).not.toContain('\n');
  expect(inspect(error)).not.toContain(STAND_IN_SECRET);
});

it.each(['installed', 'web'])('reads an OAuth client under %s', async (kind) => {
  expect(await readClientFile(saved({ [kind]: CLIENT }))).toEqual({
    clientId: 'id',
    clientSecret: STAND_IN_SECRET,
  });
});

it('explains a client file of the wrong kind', async () => {
  await expect(readClientFile(saved(USER))).rejects.toThrow(/LEDGERLINE_GOOGLE_CREDENTIALS/);
  await expect(readClientFile(saved({}))).rejects.toThrow(/Desktop app/);
});
