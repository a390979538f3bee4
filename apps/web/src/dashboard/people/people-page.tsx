import { KeyRound, Trash2, UserPlus, UserRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { startAfresh, useUser } from '../../accounts/visitor';
import { Confirm, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { every, useAction, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { FormDialog } from '../../ui/dialog';
import { ListItem } from '../../ui/display';
import { Menu } from '../../ui/menu';
import { Page } from '../../ui/page';
import { Badge } from '../../ui/states';
import { Invitations, InviteDialog, LinkDialog } from './invitations';
import { RightsFields, RightsSummary, type Rights } from './rights';

type Account = Item<'/api/users'>;

export function PeoplePage(): ReactNode {
  const invite = (
    <DialogButton variant="primary" icon={UserPlus} dialog={(close) => <InviteDialog onClose={close} />}>
      Invite someone
    </DialogButton>
  );
  return (
    <Page
      title="People"
      subtitle="Who can sign in, what they may do, and which sources they see."
      actions={invite}
    >
      <Loaded query={useApi('/api/users', {}, every(10))}>
        {({ items }) => (
          <ul className="item-list card">
            {items.map((account) => (
              <Person key={account.id} account={account} />
            ))}
          </ul>
        )}
      </Loaded>
      <Invitations />
    </Page>
  );
}

function Person({ account }: { account: Account }): ReactNode {
  const { id, name } = account;
  const isSelf = useUser().id === id;
  const [removing, setRemoving] = useState(false);
  const reset = useAction(() => api.post('/api/users/{id}/reset', { id }));
  const menu = [
    { label: 'Reset password', icon: KeyRound, onSelect: () => reset.mutate() },
    !isSelf && { label: 'Remove', icon: Trash2, danger: true, onSelect: () => setRemoving(true) },
  ];
  const actions = (
    <>
      <DialogButton
        small
        dialog={(close) => <RightsDialog account={account} isSelf={isSelf} onClose={close} />}
      >
        Change access
      </DialogButton>
      <Menu small label={`More for ${name}`} items={menu} />
      {reset.data && (
        <LinkDialog title={`A new password for ${name}`} link={reset.data} onClose={reset.reset} />
      )}
      {removing && (
        <Confirm
          title={`Remove ${name}?`}
          submitLabel="Remove"
          run={() => api.delete('/api/users/{id}', { id })}
          done={`Removed ${name}`}
          onClose={() => setRemoving(false)}
        >
          <p>
            They are signed out everywhere, and their playlists are no longer shared. Their corrections stay.
          </p>
        </Confirm>
      )}
    </>
  );
  const title = (
    <>
      {name} {isSelf && <Badge>You</Badge>}
    </>
  );
  return (
    <ListItem
      icon={UserRound}
      tone="accent"
      detail={<RightsSummary {...account} />}
      {...{ title, actions }}
    />
  );
}

function RightsDialog({
  account,
  isSelf,
  onClose,
}: {
  account: Account;
  isSelf: boolean;
  onClose: () => void;
}): ReactNode {
  const [rights, setRights] = useState<Rights>({ role: account.role, sourceIds: account.sourceIds });
  const save = useAction(
    () =>
      api
        .patch('/api/users/{id}', { id: account.id, body: rights })
        .then(() => (isSelf ? startAfresh() : onClose())),
    { inline: true },
  );
  return (
    <FormDialog
      title={`Access for ${account.name}`}
      submitLabel="Save"
      action={save}
      onSubmit={() => save.mutate()}
      onClose={onClose}
    >
      <RightsFields value={rights} onChange={setRights} />
    </FormDialog>
  );
}
