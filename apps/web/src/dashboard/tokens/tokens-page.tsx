import { quoted } from '@ledgerline/domain';
import { Plus, Webhook } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { NewTokenDialog, TokenList } from '../../accounts/tokens';
import { useUser } from '../../accounts/visitor';
import { ActionButton, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useAction, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { FormDialog } from '../../ui/dialog';
import { ListItem } from '../../ui/display';
import { Field, Select } from '../../ui/fields';
import { formatDate } from '../../ui/format';
import { SecretDialog } from '../../ui/inputs';
import { Page, Section } from '../../ui/page';

export function TokensPage(): ReactNode {
  const newToken = (
    <DialogButton small icon={Plus} dialog={(close) => <TokenForAnyone onClose={close} />}>
      New token
    </DialogButton>
  );
  const newSecret = (
    <DialogButton small icon={Plus} dialog={(close) => <NewSecretDialog onClose={close} />}>
      New webhook
    </DialogButton>
  );
  return (
    <Page title="Tokens and webhooks" subtitle="How scripts and apps get in.">
      <Section card title="Tokens and app passwords" actions={newToken}>
        <TokenList route="/api/tokens" empty="None. A token lets a script act as one of the people." />
      </Section>
      <Section card title="Webhooks" actions={newSecret}>
        <Loaded query={useApi('/api/webhooks/secrets')}>
          {({ items }) =>
            items.length === 0 ? (
              <p className="muted">
                None. A webhook lets a ripper or a downloader ask for a scan, and nothing else.
              </p>
            ) : (
              <ul className="item-list">
                {items.map((secret) => (
                  <SecretItem key={secret.id} {...secret} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </Section>
    </Page>
  );
}

function TokenForAnyone({ onClose }: { onClose: () => void }): ReactNode {
  const users = useApi('/api/users').data?.items ?? [];
  const [user, setUser] = useState(useUser().name);
  return (
    <NewTokenDialog kind="bearer" user={user} onClose={onClose}>
      <Select
        label="Acts as"
        options={users.map(({ name }) => ({ value: name, label: name }))}
        value={user}
        onChange={setUser}
      />
    </NewTokenDialog>
  );
}

function SecretItem({ id, name, createdAt, makerId }: Item<'/api/webhooks/secrets'>): ReactNode {
  const maker = useApi('/api/users').data?.items.find((user) => user.id === makerId);
  const by = makerId === null ? '' : ` by ${maker?.name ?? 'a former member'}`;
  const confirm = {
    title: `Revoke ${quoted(name)}?`,
    text: 'Its requests for a scan are refused from now on.',
  };
  const revoke = (
    <ActionButton
      small
      confirm={confirm}
      run={() => api.delete('/api/webhooks/secrets/{id}', { id })}
      done="Revoked"
    >
      Revoke
    </ActionButton>
  );
  return (
    <ListItem icon={Webhook} title={name} detail={`Made ${formatDate(createdAt)}${by}`} actions={revoke} />
  );
}

function NewSecretDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [name, setName] = useState('');
  const create = useAction(() => api.post('/api/webhooks/secrets', { body: { name } }), {
    inline: true,
  });
  const dialog = { title: 'New webhook', onClose };
  return create.data ? (
    <SecretDialog
      {...dialog}
      values={{ Address: `${location.origin}/api/webhooks/rescan`, Secret: create.data.secret }}
    >
      Have the program POST to this address, with the header <code>Authorization: Bearer SECRET</code>.
    </SecretDialog>
  ) : (
    <FormDialog {...dialog} submitLabel="Make a secret" action={create} onSubmit={() => create.mutate()}>
      <Field label="Which program will call it" required value={name} onChange={setName} />
    </FormDialog>
  );
}
