import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useLocationProperty } from 'wouter/use-browser-location';
import { Form } from '../api/actions';
import { api, ApiError } from '../api/client';
import { ErrorState } from '../api/loaded';
import { useAction } from '../api/queries';
import type { Answer } from '../api/routes';
import { Field } from '../ui/fields';
import { NewPassword } from '../ui/inputs';
import { Logo } from '../ui/page';
import { Loading, Notice } from '../ui/states';
import { EndTokens } from './tokens';
import { ROLE_WORDS, startAfresh } from './visitor';
import './entrance.css';

type LinkFacts = Answer<'/api/links/check', 'post'>;
type LinkKind = LinkFacts['kind'];

interface LinkPage {
  title: string;
  text: (facts: LinkFacts) => string;
  submitLabel: string;
  route: '/api/setup' | '/api/invitations/accept' | '/api/password-reset';
  next: string;
}

const LINK_PAGES: Record<LinkKind, LinkPage> = {
  setup: {
    title: 'Create the admin',
    text: () => 'This account runs the library, and invites everyone else.',
    submitLabel: 'Create account',
    route: '/api/setup',
    next: '/admin/welcome',
  },
  invite: {
    title: 'Join the library',
    text: ({ role }) => `You are invited to ${ROLE_WORDS[role ?? 'listener'].may}.`,
    submitLabel: 'Join',
    route: '/api/invitations/accept',
    next: '/',
  },
  reset: {
    title: 'Choose a new password',
    text: ({ name }) => `For ${name}. Every other browser is signed out.`,
    submitLabel: 'Set password',
    route: '/api/password-reset',
    next: '/',
  },
};

export function Entrance({
  needsSetup,
  wasSignedIn,
}: {
  needsSetup: boolean;
  wasSignedIn: boolean;
}): ReactNode {
  const name = useLocation()[0].slice(1);
  const token = useLocationProperty(() => location.hash.slice(1));
  const kind = Object.hasOwn(LINK_PAGES, name) ? (name as LinkKind) : null;
  const otherwise = needsSetup ? (
    <AwaitingSetup />
  ) : kind ? (
    <DeadLink reason="It is cut short. Copy the whole of it." />
  ) : (
    <SignIn wasSignedIn={wasSignedIn} />
  );
  return (
    <main className="entrance">
      <Logo />
      <div className="card stack">{kind && token ? <FollowLink kind={kind} token={token} /> : otherwise}</div>
    </main>
  );
}

function SignIn({ wasSignedIn }: { wasSignedIn: boolean }): ReactNode {
  const [[name, setName], [password, setPassword]] = [useState(''), useState('')];
  const signIn = useAction(
    () => api.post('/api/session', { body: { name, password } }).then(() => startAfresh()),
    {
      inline: true,
    },
  );
  return (
    <>
      <h1>Sign in</h1>
      {wasSignedIn && <Notice>This browser was signed out. Sign in to go on where you were.</Notice>}
      <Form submitLabel="Sign in" action={signIn} onSubmit={() => signIn.mutate()}>
        <Field
          label="Name"
          required
          autoFocus
          autoComplete="username"
          autoCapitalize="none"
          value={name}
          onChange={setName}
        />
        <Field
          label="Password"
          required
          type="password"
          autoComplete="current-password"
          value={password}
          onChange={setPassword}
        />
      </Form>
      <p className="muted small">Forgot your password? An admin can send you a link to choose a new one.</p>
    </>
  );
}

function AwaitingSetup(): ReactNode {
  return (
    <>
      <h1>Almost ready</h1>
      <p className="muted">
        This library has no admin yet. When the server started, it printed a link that creates one. Open that
        link, or restart the server for a new one.
      </p>
    </>
  );
}

function DeadLink({ reason }: { reason: string }): ReactNode {
  return (
    <>
      <h1>This link does not work</h1>
      <p className="muted">{reason}</p>
      <a className="button button-secondary" href="/">
        Go to Ledgerline
      </a>
    </>
  );
}

function FollowLink({ kind, token }: { kind: LinkKind; token: string }): ReactNode {
  const { title, text, submitLabel, route, next } = LINK_PAGES[kind];
  const [[name, setName], [password, setPassword]] = [useState(''), useState('')];
  const [endTokens, setEndTokens] = useState(true);
  const {
    data: facts,
    error,
    refetch,
  } = useQuery({
    queryKey: ['link', kind, token],
    queryFn: () => api.post('/api/links/check', { body: { kind, token } }),
    meta: { live: false },
    staleTime: Infinity,
  });
  const enter = useAction(
    () =>
      api
        .post(route, { body: { token, password, ...(kind === 'reset' ? { endTokens } : { name }) } })
        .then(() => startAfresh(next)),
    { inline: true },
  );
  if (error instanceof ApiError && error.status >= 400 && error.status < 500)
    return <DeadLink reason={error.message} />;
  if (!facts) return error ? <ErrorState error={error} retry={refetch} /> : <Loading />;
  return (
    <>
      <h1>{title}</h1>
      <p className="muted">{text(facts)}</p>
      <Form submitLabel={submitLabel} action={enter} onSubmit={() => enter.mutate()}>
        {kind !== 'reset' && (
          <Field
            label="Your name"
            required
            autoFocus
            autoComplete="username"
            value={name}
            onChange={setName}
          />
        )}
        <NewPassword label="Password" value={password} onChange={setPassword} />
        {kind === 'reset' && <EndTokens checked={endTokens} onChange={setEndTokens} />}
      </Form>
    </>
  );
}
