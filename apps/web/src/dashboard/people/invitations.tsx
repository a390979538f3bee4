import { KeyRound, Mail } from 'lucide-react';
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

export function OpenLinks(): ReactNode {
  const links = useApi('/api/links', {}, every(10)).data?.items ?? [];
  if (links.length === 0) return null;
  return (
    <Section card title="Open links">
      <ul className="item-list">
        {links.map(({ id, kind, label, user, maker, role, sourceIds, expiresAt }) => (
          <ListItem
            key={id}
            icon={kind === 'reset' ? KeyRound : Mail}
            title={kind === 'reset' ? `A new password for ${user}` : (label ?? 'Invitation')}
            detail={
              <>
                {kind === 'invite' && (
                  <>
                    <RightsSummary role={role} sourceIds={sourceIds} /> ·{' '}
                  </>
                )}
                Made by {maker ?? 'an admin'} · until {formatDate(expiresAt)}
              </>
            }
            actions={
              <ActionButton
                small
                run={() => api.delete('/api/links/{id}', { id })}
                done="The link is withdrawn"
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
