import type { UseQueryResult } from '@tanstack/react-query';
import { ExternalLink } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Form } from '../../api/actions';
import { api } from '../../api/client';
import { every, useAction, useApi } from '../../api/queries';
import type { GoogleStatus } from '../../api/routes';
import { Button } from '../../ui/button';
import { Checkbox, Field } from '../../ui/fields';
import { FileField } from '../../ui/inputs';
import { Tabs } from '../../ui/page';
import { toast } from '../../ui/toast';

const WAYS = [
  { value: 'account', label: 'Your Google account' },
  { value: 'service', label: 'Service account' },
] as const;

/** A sign-in may be finished in another tab. */
export function useGoogleStatus(): UseQueryResult<GoogleStatus> {
  return useApi('/api/google', {}, every(3));
}

export function finishSignIn(address: string): Promise<void> {
  return api.post('/api/google/login/finish', { body: { address } }).then(() => toast('Signed in to Google'));
}

export function GoogleSignIn({ hasClient }: Pick<GoogleStatus, 'hasClient'>): ReactNode {
  const [way, setWay] = useState<'account' | 'service'>('account');
  return (
    <>
      <Tabs label="How to sign in" tabs={WAYS} value={way} onChange={setWay} />
      {way === 'account' ? <AccountSignIn hasClient={hasClient} /> : <ServiceSignIn />}
    </>
  );
}

function Instructions({ children }: { children: ReactNode }): ReactNode {
  return (
    <ol className="instructions">
      <li>
        Create a project, which is free, in the Google Cloud console at <code>console.cloud.google.com</code>.
      </li>
      <li>Under APIs &amp; Services, enable the Google Drive API and the Google Sheets API.</li>
      {children}
    </ol>
  );
}

function AccountSignIn({ hasClient }: Pick<GoogleStatus, 'hasClient'>): ReactNode {
  const [file, setFile] = useState<File | null>(null);
  const [allowTrash, setAllowTrash] = useState(false);
  const begin = useAction(
    async () => api.post('/api/google/login', { body: { client: await file?.text(), allowTrash } }),
    { inline: true },
  );
  const startOver = (): void => {
    setFile(null);
    begin.reset();
  };
  if (begin.data) return <Consent url={begin.data.url} onCancel={startOver} />;
  return (
    <Form
      submitLabel="Sign in with Google"
      action={begin}
      onSubmit={() => begin.mutate()}
      disabled={!file && !hasClient}
    >
      {!hasClient && (
        <Instructions>
          <li>
            Fill in the OAuth consent screen and press <strong>Publish app</strong>. Otherwise Google ends the
            sign-in every 7 days.
          </li>
          <li>Create an OAuth client of type Desktop app, and download its JSON file.</li>
        </Instructions>
      )}
      <FileField
        label="OAuth client file"
        hint={hasClient ? 'The last one is remembered. Choose a file only to use another.' : undefined}
        accept=".json,application/json"
        onChange={setFile}
      />
      <Checkbox
        label="Also allow moving Drive files to the trash"
        checked={allowTrash}
        onChange={setAllowTrash}
      />
    </Form>
  );
}

function Consent({ url, onCancel }: { url: string; onCancel: () => void }): ReactNode {
  const [address, setAddress] = useState('');
  const finish = useAction(() => finishSignIn(address.trim()), { inline: true });
  return (
    <Form submitLabel="Finish signing in" action={finish} onSubmit={() => finish.mutate()}>
      <p>Open Google’s page, go past the warning that your own app is unverified, and tick every box.</p>
      <div className="row">
        <a className="button button-secondary" href={url} target="_blank" rel="noreferrer">
          <ExternalLink /> Open Google’s page
        </a>
        <Button variant="ghost" onClick={onCancel}>
          Start over
        </Button>
      </div>
      <Field
        label="Address of the last page"
        required
        value={address}
        onChange={setAddress}
        hint="If Ledgerline runs on another machine, the last page will not load. Copy its whole address to here."
      />
    </Form>
  );
}

function ServiceSignIn(): ReactNode {
  const [file, setFile] = useState<File | null>(null);
  const store = useAction(
    async () => api.put('/api/google/credentials', { body: { credentials: (await file?.text()) ?? '' } }),
    {
      inline: true,
      onSuccess: () => toast('Signed in to Google'),
    },
  );
  return (
    <Form submitLabel="Use this key" action={store} onSubmit={() => store.mutate()} disabled={!file}>
      <Instructions>
        <li>Under IAM &amp; Admin, create a service account, and add a key of type JSON.</li>
        <li>Share the music folders and the spreadsheet with the account’s address.</li>
      </Instructions>
      <FileField label="Key file" accept=".json,application/json" onChange={setFile} />
    </Form>
  );
}
