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
import { ClientSteps, ServiceAccountSteps } from './steps';

const WAYS = [
  { value: 'service', label: 'Service account' },
  { value: 'account', label: 'Your Google account' },
] as const;

/** A sign-in may be finished in another tab. */
export function useGoogleStatus(): UseQueryResult<GoogleStatus> {
  return useApi('/api/google', {}, every(3));
}

export function finishSignIn(address: string): Promise<void> {
  return api.post('/api/google/login/finish', { body: { address } }).then(() => toast('Signed in to Google'));
}

type Way = (typeof WAYS)[number]['value'];

/** Null for a file that is neither, which the server then explains. */
function wayOf(text: string): Way | null {
  if (/"type"\s*:\s*"service_account"/.test(text)) return 'service';
  return /"(?:installed|web)"\s*:/.test(text) ? 'account' : null;
}

export function GoogleSignIn({ hasClient }: Pick<GoogleStatus, 'hasClient'>): ReactNode {
  const [way, setWay] = useState<Way>(hasClient ? 'account' : 'service');
  const [file, setFile] = useState<File | null>(null);
  const [allowTrash, setAllowTrash] = useState(false);
  // The two files look alike, so what one holds decides, not the box that it was given in.
  const begin = useAction(
    async (): Promise<string | null> => {
      const text = await file?.text();
      if (text === undefined || (wayOf(text) ?? way) === 'account') {
        if (way === 'service') toast('That file is an OAuth client, so it signs in with your Google account');
        return (await api.post('/api/google/login', { body: { client: text, allowTrash } })).url;
      }
      await api.put('/api/google/credentials', { body: { credentials: text } });
      toast(
        way === 'service' ? 'Signed in to Google' : 'That file is a service account’s key. Signed in with it',
      );
      return null;
    },
    { inline: true },
  );
  const startOver = (next: Way): void => {
    setWay(next);
    setFile(null);
    begin.reset();
  };
  if (begin.data) return <Consent url={begin.data} onCancel={() => startOver(way)} />;
  const form = { action: begin, onSubmit: () => begin.mutate() };
  const fileField = { accept: '.json,application/json', onChange: setFile };
  return (
    <>
      <Tabs label="How to sign in" tabs={WAYS} value={way} onChange={startOver} />
      {way === 'service' ? (
        <Form key={way} {...form} submitLabel="Use this key" disabled={!file}>
          <ServiceAccountSteps />
          <FileField {...fileField} label="Key file" />
        </Form>
      ) : (
        <Form key={way} {...form} submitLabel="Sign in with Google" disabled={!file && !hasClient}>
          {!hasClient && <ClientSteps />}
          <FileField
            {...fileField}
            label="OAuth client file"
            hint={hasClient ? 'The last one is remembered. Choose a file only to use another.' : undefined}
          />
          <Checkbox
            label="Also allow moving Drive files to the trash"
            checked={allowTrash}
            onChange={setAllowTrash}
          />
        </Form>
      )}
    </>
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
