import { Mail } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton } from '../../api/actions';
import { api } from '../../api/client';
import { every, useAction, useApi } from '../../api/queries';
import type { Answer } from '../../api/routes';
import { FormDialog } from '../../ui/dialog';
import { ListItem } from '../../ui/display';
import { Field } from '../../ui/fields';
import { formatDate } from '../../ui/format';
import { SecretDialog } from '../../ui/inputs';
import { Section } from '../../ui/page';
import { RightsFields, RightsSummary, type Rights } from './rights';

export function LinkDialog({
  title,
  link,
  onClose,
}: {
  title: string;
  link: Answer<'/api/invitations', 'post'>;
  onClose: () => void;
}): ReactNode {
  const until = new Date(link.expiresAt).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return (
    <SecretDialog title={title} values={{ Link: location.origin + link.path }} onClose={onClose}>
      Send this link to that person alone. It works once, until {until}.
    </SecretDialog>
  );
}

export function InviteDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [label, setLabel] = useState('');
  const [rights, setRights] = useState<Rights>({ role: 'listener', sourceIds: null });
  const invite = useAction(
    () => api.post('/api/invitations', { body: { ...rights, label: label || undefined } }),
    { inline: true },
  );
  if (invite.data) return <LinkDialog title="The invitation is ready" link={invite.data} onClose={onClose} />;
  return (
    <FormDialog
      title="Invite someone"
      submitLabel="Create link"
      action={invite}
      onSubmit={() => invite.mutate()}
      onClose={onClose}
    >
      <Field
        label="Whom it is for"
        hint="They choose their own name and password."
        value={label}
        onChange={setLabel}
      />
      <RightsFields value={rights} onChange={setRights} />
    </FormDialog>
  );
}

export function Invitations(): ReactNode {
  const invitations = useApi('/api/invitations', {}, every(10)).data?.items ?? [];
  if (invitations.length === 0) return null;
  return (
    <Section card title="Open invitations">
      <ul className="item-list">
        {invitations.map(({ id, label, role, sourceIds, expiresAt }) => (
          <ListItem
            key={id}
            icon={Mail}
            title={label ?? 'Invitation'}
            detail={
              <>
                <RightsSummary role={role ?? 'listener'} sourceIds={sourceIds} /> · until{' '}
                {formatDate(expiresAt)}
              </>
            }
            actions={
              <ActionButton
                small
                run={() => api.delete('/api/invitations/{id}', { id })}
                done="The invitation is withdrawn"
              >
                Withdraw
              </ActionButton>
            }
          />
        ))}
      </ul>
    </Section>
  );
}
