import { counted } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { ActionButton, Form } from '../api/actions';
import { api } from '../api/client';
import { Loaded } from '../api/loaded';
import { every, useAction, useApi } from '../api/queries';
import { Field } from '../ui/fields';
import { Section } from '../ui/page';
import { Notice } from '../ui/states';

export function ScrobblingCard(): ReactNode {
  return (
    <Section card title="Scrobbling">
      <Loaded query={useApi('/api/me/scrobbling', {}, every(10))}>
        {({ scrobbling }) =>
          scrobbling ? (
            <>
              <p>
                Your plays go to <strong>{scrobbling.account}</strong> at {new URL(scrobbling.url).host}.
                {scrobbling.waiting > 0 && ` ${counted(scrobbling.waiting, 'play')} still to send.`}
                {scrobbling.skipped > 0 &&
                  ` ${counted(scrobbling.skipped, 'play')} left out, as refused or without an artist or title.`}
              </p>
              {scrobbling.problem && (
                <>
                  <Notice tone="warning">{scrobbling.problem} Your plays wait, and are tried again.</Notice>
                  <ConnectForm server={scrobbling.url} />
                </>
              )}
              <div className="row">
                <ActionButton
                  run={() => api.delete('/api/me/scrobbling')}
                  confirm={
                    scrobbling.waiting > 0
                      ? { title: 'Stop scrobbling?', text: 'The plays that wait are then never sent.' }
                      : undefined
                  }
                >
                  Disconnect
                </ActionButton>
              </div>
            </>
          ) : (
            <>
              <p className="muted">Send what you play, here and in your apps, to ListenBrainz.</p>
              <ConnectForm server="" />
            </>
          )
        }
      </Loaded>
    </Section>
  );
}

function ConnectForm({ server }: { server: string }): ReactNode {
  const [[token, setToken], [url, setUrl]] = [useState(''), useState(server)];
  const connect = useAction(() => api.put('/api/me/scrobbling', { body: { token, url } }), { inline: true });
  return (
    <Form submitLabel="Connect" action={connect} onSubmit={() => connect.mutate()}>
      <Field
        label="User token"
        required
        autoComplete="off"
        hint="From your settings at ListenBrainz."
        value={token}
        onChange={setToken}
      />
      <Field
        label="Server"
        type="url"
        hint="Only for another server of the same protocol."
        value={url}
        onChange={setUrl}
      />
    </Form>
  );
}
