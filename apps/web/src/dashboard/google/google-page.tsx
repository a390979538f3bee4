import { listed } from '@ledgerline/domain';
import { Cloud, CloudOff } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { useLocation, useSearch } from 'wouter';
import { ActionButton, Confirm, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useAction } from '../../api/queries';
import type { GoogleStatus } from '../../api/routes';
import { ListItem } from '../../ui/display';
import { Checkbox } from '../../ui/fields';
import { formatDate } from '../../ui/format';
import { CopyField } from '../../ui/inputs';
import { Page, Section } from '../../ui/page';
import { Notice, type Tone } from '../../ui/states';
import { SelfTest } from './self-test';
import { finishSignIn, GoogleSignIn, useGoogleStatus } from './sign-in';

const STATES: Record<GoogleStatus['state'], { label: string; tone: Tone }> = {
  'signed-in': { label: 'Signed in', tone: 'success' },
  'signed-out': { label: 'Not signed in', tone: 'neutral' },
  expired: { label: 'The sign-in has expired', tone: 'danger' },
  unusable: { label: 'The credentials cannot be used', tone: 'danger' },
  unreachable: { label: 'Google did not answer', tone: 'warning' },
};

export function GooglePage(): ReactNode {
  const query = useGoogleStatus();
  const failure = useReturnFromGoogle();
  return (
    <Page title="Google" subtitle="Needed only for Drive folders and the Sheet.">
      {failure && <Notice tone="danger">{failure.message}</Notice>}
      <Loaded query={query}>
        {(status) => (
          <>
            <ul className="item-list card">
              <Status {...status} />
            </ul>
            {status.origin !== 'environment' && (
              <Section card title={status.origin === null ? 'Sign in' : 'Sign in again'}>
                <GoogleSignIn key={status.signedInAt} hasClient={status.hasClient} />
              </Section>
            )}
            {status.state === 'signed-in' && <SelfTest serviceAccount={status.account} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** On the server's own machine, Google's last page is this one, with the code in its query. */
function useReturnFromGoogle(): Error | null {
  const [search, [path, navigate]] = [useSearch(), useLocation()];
  const { mutate, error } = useAction(finishSignIn, { inline: true });
  useEffect(() => {
    if (!new URLSearchParams(search).has('state')) return;
    mutate(`${location.origin}/${location.search}`);
    navigate(path, { replace: true });
  }, [search, path, mutate, navigate]);
  return error;
}

function Status({ state, message, origin, type, account, signedInAt }: GoogleStatus): ReactNode {
  const since = signedInAt
    ? `Since ${formatDate(signedInAt)}.`
    : 'With the credentials file that the server was given.';
  const actions = origin !== null && (
    <>
      <ActionButton small run={check} done="The sign-in works">
        Check now
      </ActionButton>
      {origin === 'login' && (
        <DialogButton
          small
          dialog={(close) => <SignOutDialog canRevoke={type === 'authorized_user'} onClose={close} />}
        >
          Sign out
        </DialogButton>
      )}
    </>
  );
  return (
    <ListItem
      icon={state === 'signed-in' ? Cloud : CloudOff}
      tone={STATES[state].tone}
      title={STATES[state].label}
      detail={state === 'signed-out' ? 'Local folders work without it.' : (message ?? since)}
      actions={actions}
    >
      {account && <CopyField label="Address to share with" value={account} />}
    </ListItem>
  );
}

async function check(): Promise<void> {
  const { message, missingScopes } = await api.post('/api/google/check');
  if (message) throw new Error(message);
  if (missingScopes?.length)
    throw new Error(
      `The sign-in does not allow ${listed(missingScopes)}. Sign in again, and tick every box.`,
    );
}

function SignOutDialog({ canRevoke, onClose }: { canRevoke: boolean; onClose: () => void }): ReactNode {
  const [revoke, setRevoke] = useState(false);
  return (
    <Confirm
      title="Sign out of Google?"
      submitLabel="Sign out"
      run={() => api.post('/api/google/logout', { body: { revoke } })}
      done="Signed out of Google"
      onClose={onClose}
    >
      <p>Drive folders and the Sheet wait until you sign in again. Nothing is removed.</p>
      {canRevoke && (
        <Checkbox
          label="Also revoke the access, which signs this account out of everything that uses the same Cloud project"
          checked={revoke}
          onChange={setRevoke}
        />
      )}
    </Confirm>
  );
}
