import { LogOut, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton, DialogButton, Form } from '../api/actions';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import type { Item } from '../api/routes';
import { ShareLinks } from '../sharing/share-links';
import { Field } from '../ui/fields';
import { NewPassword } from '../ui/inputs';
import { Page, Section } from '../ui/page';
import { toast } from '../ui/toast';
import { ScrobblingCard } from './scrobbling';
import { Sessions } from './sessions';
import { EndTokens, NewTokenDialog, TokenList } from './tokens';
import { ROLE_WORDS, startAfresh, useUser } from './visitor';

export function AccountPage(): ReactNode {
  const { name, role } = useUser();
  const signOut = (
    <ActionButton icon={LogOut} run={() => api.delete('/api/session').then(() => startAfresh('/'))}>
      Sign out
    </ActionButton>
  );
  const create = (kind: Item<'/api/tokens'>['kind'], label: string): ReactNode => (
    <DialogButton small icon={Plus} dialog={(close) => <NewTokenDialog kind={kind} onClose={close} />}>
      {label}
    </DialogButton>
  );
  return (
    <Page
      title={name}
      subtitle={`${ROLE_WORDS[role].label}: you can ${ROLE_WORDS[role].may}.`}
      actions={signOut}
    >
      <div className="card-pair">
        <Section card title="Apps" actions={create('subsonic', 'Connect an app')}>
          <TokenList
            route="/api/me/tokens"
            kind="subsonic"
            empty="Listen on a phone or in the car with any Subsonic app. Each gets a password of its own."
          />
        </Section>
        <Sessions />
      </div>
      <div className="card-pair">
        <ChangePassword />
        <Section card title="API tokens" actions={create('bearer', 'New token')}>
          <TokenList route="/api/me/tokens" kind="bearer" empty="A token lets a script act as you." />
        </Section>
      </div>
      <div className="card-pair">
        <ScrobblingCard />
        <ShareLinks route="/api/shares" />
      </div>
    </Page>
  );
}

function ChangePassword(): ReactNode {
  const [[currentPassword, setCurrent], [newPassword, setNew]] = [useState(''), useState('')];
  const [endTokens, setEndTokens] = useState(true);
  const change = useAction(
    () => api.post('/api/me/password', { body: { currentPassword, newPassword, endTokens } }),
    {
      inline: true,
      onSuccess() {
        setCurrent('');
        setNew('');
        toast(
          `Your password is changed, and other browsers${endTokens ? ' and your apps' : ''} are signed out`,
        );
      },
    },
  );
  return (
    <Section card title="Password">
      <Form submitLabel="Change password" action={change} onSubmit={() => change.mutate()}>
        <input hidden readOnly autoComplete="username" value={useUser().name} />
        <Field
          label="Current password"
          required
          type="password"
          autoComplete="current-password"
          value={currentPassword}
          onChange={setCurrent}
        />
        <NewPassword label="New password" value={newPassword} onChange={setNew} />
        <EndTokens checked={endTokens} onChange={setEndTokens} />
      </Form>
    </Section>
  );
}
