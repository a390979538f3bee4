import { inspect } from 'node:util';
import { STAND_IN_SECRET } from '@ledgerline/testing';
import { failureOf, useStandIn } from '../stand-in.fixture';
import { beginSignIn, finishSignIn, revokeSignIn } from './consent';
import { GOOGLE_SCOPES, readClientFile, readCredentialsFile } from './credentials';

const { standIn, connect } = await useStandIn();
const connection = { rootUrl: standIn.url, retryBaseMs: 1 };
const ROOT = { id: 'root' };

async function consent() {
  const pending = beginSignIn(await readClientFile(standIn.clientFile), 'http://127.0.0.1:7777', connection);
  return { pending, address: await standIn.visitConsentPage(pending.url) };
}

describe('consent', () => {
  it('gives credentials that work until they are revoked', async () => {
    const { pending, address } = await consent();
    const pasted = ` ${address.slice(0, 50)}\n${address.slice(50)} `;
    const { credentials, missingScopes } = await finishSignIn(pending, pasted, connection);
    expect(missingScopes).toEqual([]);
    const { drive } = connect({ credentials });
    expect(await drive.getFile(ROOT)).not.toBeNull();
    await revokeSignIn(credentials, connection);
    await revokeSignIn(credentials, connection);
    expect((await failureOf(drive.getFile(ROOT))).fault).toBe('sign-in-needed');
  });

  it('refuses a wrong address, a wrong verifier and a denial', async () => {
    const [{ pending, address }, other] = [await consent(), await consent()];
    await expect(finishSignIn(pending, pending.url, connection)).rejects.toThrow(/no sign-in code/);
    await expect(finishSignIn(pending, other.address, connection)).rejects.toThrow(/another sign-in/);
    const error = await failureOf(finishSignIn({ ...pending, codeVerifier: 'wrong' }, address, connection));
    expect(error.reason).toBe('invalid_grant');
    standIn.oauth.consent = 'deny';
    const denied = await consent();
    await expect(finishSignIn(denied.pending, denied.address, connection)).rejects.toThrow(/access_denied/);
  });

  it('needs Drive, and reports other boxes that were left unticked', async () => {
    const signIn = async (scope) => {
      standIn.oauth.grantedScopes = [scope];
      const { pending, address } = await consent();
      return finishSignIn(pending, address, connection);
    };
    expect((await failureOf(signIn('spreadsheets'))).fault).toBe('setup');
    expect((await signIn('drive.readonly')).missingScopes).toEqual([GOOGLE_SCOPES[1]]);
    expect((await signIn('drive')).missingScopes).toEqual([]);
  });
});

describe.each(['authorized_user', 'service_account'])('access as %s', (type) => {
  const signedIn = async (options = {}) =>
    connect({
      credentials: await readCredentialsFile(standIn.envFor(type).LEDGERLINE_GOOGLE_CREDENTIALS),
      ...options,
    });

  it('shares one token among callers, and renews it once when it lapses', async () => {
    const google = await signedIn();
    const burst = () => Promise.all(Array.from({ length: 20 }, () => google.drive.getFile(ROOT)));
    await burst();
    standIn.clock.advance(2 * 3_600_000);
    await burst();
    expect(standIn.requests.count('token')).toBe(2);
    expect(await google.check()).toEqual({ scopes: GOOGLE_SCOPES, missingScopes: [] });
    expect(inspect(google, { depth: null, showHidden: true })).not.toMatch(
      new RegExp(`${STAND_IN_SECRET}|PRIVATE KEY`),
    );
  });

  it('stops asking after a refusal, until it is checked', async () => {
    const google = await signedIn({ retryBaseMs: 60_000 });
    standIn.faults.inject('invalid-grant');
    for (let n = 0; n < 5; n++)
      expect((await failureOf(google.drive.getFile(ROOT))).fault).toBe('sign-in-needed');
    expect(standIn.requests.count()).toBe(1);
    await google.check();
    expect(await google.drive.getFile(ROOT)).not.toBeNull();
  });
});

it('points to the consent screen when a grant lapses after 7 days', async () => {
  standIn.oauth.grantLifetimeMs = 7 * 86_400_000;
  standIn.clock.advance(8 * 86_400_000);
  await expect(connect().check()).rejects.toMatchObject({
    message: expect.stringMatching(/Sign in again.*7 days/),
    hint: expect.stringMatching(/google login/),
  });
});
