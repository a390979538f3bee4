import { counted } from '@ledgerline/domain';
import { Check, Cloud, Folder } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { Form } from '../../api/actions';
import { every, useApi } from '../../api/queries';
import type { Answer, GoogleStatus, SourceStatus } from '../../api/routes';
import { Button } from '../../ui/button';
import { ListItem } from '../../ui/display';
import { CopyField } from '../../ui/inputs';
import { Page, Section } from '../../ui/page';
import { Loading, Notice } from '../../ui/states';
import { GoogleSignIn, useGoogleStatus } from '../google/sign-in';
import { LeftOut, LinkSheet } from '../sheet/link-sheet';
import { ShareButton } from '../sheet/share';
import { useSourceForm } from '../sources/add-source';
import { ScanProgress } from '../sources/scan-progress';

export function WelcomePage(): ReactNode {
  // The step is in the address, so that a reload keeps it.
  const [search, setSearch] = useSearchParams();
  const sources = useApi('/api/sources').data?.items ?? [];
  const google = useGoogleStatus().data;
  const sheet = useApi('/api/sheet', {}, every(3)).data;
  const steps = [
    {
      label: 'Folder',
      title: 'Where is your music?',
      text: 'Choose a folder on the machine that runs Ledgerline. If all your music is in Google Drive, skip this.',
      done: sources.some(({ kind }) => kind === 'local'),
      body: <Folders kind="local" sources={sources} />,
    },
    {
      label: 'Google',
      title: 'Connect Google',
      text: 'This is optional. It lets Ledgerline play Drive folders and keep the Sheet.',
      done: google?.state === 'signed-in',
      body: google ? <GoogleStep google={google} sources={sources} /> : <Loading />,
    },
    {
      label: 'Sheet',
      title: 'Correct it in a Sheet',
      text: 'This is optional too. Anyone who can edit the spreadsheet can fix titles, artists and genres there.',
      done: sheet?.linked,
      body: sheet?.linked ? <Linked {...sheet} /> : <LinkSheet />,
    },
  ];
  const at = Math.max(
    0,
    steps.findIndex(({ label }) => label === search.get('step')),
  );
  const setAt = (index: number): void => setSearch({ step: steps[index]?.label ?? '' });
  const step = steps[at];
  const variant = step?.done ? 'primary' : 'secondary';
  return (
    <Page
      title="Welcome to Ledgerline"
      subtitle="Three short steps. Each can be done later from the dashboard."
    >
      <div className="stack welcome">
        <ol className="steps">
          {steps.map(({ label, done }, index) => (
            <li key={label}>
              <button
                type="button"
                aria-current={index === at ? 'step' : undefined}
                onClick={() => setAt(index)}
              >
                {index + 1}. {label} {done && <Check role="img" aria-label="done" aria-hidden={false} />}
              </button>
            </li>
          ))}
        </ol>
        {step && (
          <Section card key={step.label} title={step.title}>
            <p className="muted">{step.text}</p>
            {step.body}
          </Section>
        )}
        <div className="row welcome-foot">
          <Button variant="ghost" disabled={at === 0} onClick={() => setAt(at - 1)}>
            Back
          </Button>
          {at < steps.length - 1 ? (
            <Button variant={variant} onClick={() => setAt(at + 1)}>
              {step?.done ? 'Continue' : 'Skip'}
            </Button>
          ) : (
            <Link href="/admin" className={`button button-${variant}`}>
              Finish
            </Link>
          )}
        </div>
        <ScanProgress />
      </div>
    </Page>
  );
}

function GoogleStep({ google, sources }: { google: GoogleStatus; sources: SourceStatus[] }): ReactNode {
  if (google.state !== 'signed-in') return <GoogleSignIn hasClient={google.hasClient} />;
  return (
    <>
      <Notice tone="success">Signed in.</Notice>
      {google.account && (
        <>
          <p>
            If you have music in Drive, share its folder with this address as a <strong>Viewer</strong>, and
            paste the folder’s link below. Otherwise, continue.
          </p>
          <CopyField label="Address to share with" value={google.account} />
        </>
      )}
      <Folders kind="drive" sources={sources} />
    </>
  );
}

function Linked({ error, leftOut }: Answer<'/api/sheet'>): ReactNode {
  return (
    <>
      <Notice tone={error ? 'danger' : 'success'}>
        {error ?? 'The Sheet is linked, and fills by itself.'}
      </Notice>
      <LeftOut names={leftOut} isAdmin />
      <div className="row">
        <ShareButton />
      </div>
    </>
  );
}

function Folders({ kind, sources }: { kind: 'local' | 'drive'; sources: SourceStatus[] }): ReactNode {
  const [adding, setAdding] = useState(false);
  const form = useSourceForm(kind, () => setAdding(false));
  const added = sources.filter((source) => source.kind === kind);
  if (added.length === 0) return <Form {...form} />;
  return (
    <>
      <ul className="item-list">
        {added.map(({ id, name, tracks }) => (
          <ListItem
            key={id}
            icon={kind === 'local' ? Folder : Cloud}
            tone="success"
            title={name}
            detail={`${counted(tracks, 'track')} found`}
          />
        ))}
      </ul>
      {adding ? (
        <Form {...form} />
      ) : (
        <div className="row">
          <Button small onClick={() => setAdding(true)}>
            Add another
          </Button>
        </div>
      )}
    </>
  );
}
