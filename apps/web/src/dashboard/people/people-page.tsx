import { Ban, KeyRound, Trash2, UserPlus, UserRound, UserRoundCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { startAfresh, useUser } from '../../accounts/visitor';
import { DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { every, useAction, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { ShareLinks } from '../../sharing/share-links';
import { FormDialog } from '../../ui/dialog';
import { ListItem } from '../../ui/display';
import { Menu } from '../../ui/menu';
import { Page } from '../../ui/page';
import { Badge } from '../../ui/states';
import { InviteDialog, LinkDialog, OpenLinks } from './invitations';
import { FormerMembers, LeavingDialog } from './leaving';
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
      <OpenLinks />
      <ShareLinks route="/api/shares/all" />
      <FormerMembers />
    </Page>
  );
}

function Person({ account }: { account: Account }): ReactNode {
  const { id, name, disabled } = account;
  const isSelf = useUser().id === id;
  const [deed, setDeed] = useState<'disable' | 'remove' | null>(null);
  const enable = useAction(() => api.post('/api/users/{id}/enable', { id }));
  const reset = useAction(() => api.post('/api/users/{id}/reset', { id }));
  const menu = [
    !disabled && { label: 'Reset password', icon: KeyRound, onSelect: () => reset.mutate() },
    disabled && { label: 'Enable', icon: UserRoundCheck, onSelect: () => enable.mutate() },
    !disabled && !isSelf && { label: 'Disable', icon: Ban, onSelect: () => setDeed('disable') },
    !isSelf && { label: 'Remove', icon: Trash2, danger: true, onSelect: () => setDeed('remove') },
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
      {deed && <LeavingDialog {...{ account, deed }} onClose={() => setDeed(null)} />}
    </>
  );
  const title = (
    <>
      {name} {isSelf && <Badge>You</Badge>}
      {disabled && <Badge tone="warning">Disabled</Badge>}
    </>
  );
  return (
    <ListItem
      icon={UserRound}
      tone={disabled ? 'neutral' : 'accent'}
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
