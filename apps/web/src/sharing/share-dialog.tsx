import { daysAfter, USUAL_SHARE_DAYS, type ShareSubject } from '@ledgerline/domain';
import { Link2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { api } from '../api/client';
import type { Share } from '../api/generated/openapi';
import { useAction, useApi } from '../api/queries';
import { FormDialog, openDialog } from '../ui/dialog';
import { Field, Select } from '../ui/fields';
import { formatDate } from '../ui/format';
import { SecretDialog } from '../ui/inputs';
import type { MenuItems } from '../ui/menu';
import { Notice } from '../ui/states';

const LIFETIMES = [
  { value: '1', label: 'A day' },
  { value: '7', label: 'A week' },
  { value: String(USUAL_SHARE_DAYS), label: `${USUAL_SHARE_DAYS} days` },
  { value: '365', label: 'A year' },
];

export const SHARING_IS_OFF = 'An admin has turned share links off.';

export function shareMenuItem(subject: ShareSubject): MenuItems[number] {
  return {
    label: 'Share a link',
    icon: Link2,
    onSelect: () => openDialog((close) => <ShareDialog subject={subject} onClose={close} />),
  };
}

function ShareDialog({ subject, onClose }: { subject: ShareSubject; onClose: () => void }): ReactNode {
  const [[days, setDays], [description, setDescription]] = [useState(String(USUAL_SHARE_DAYS)), useState('')];
  const isOff = useApi('/api/shares', {}, { staleTime: 0 }).data?.enabled === false;
  const create = useAction(
    () => {
      const expiresAt = daysAfter(new Date(), Number(days)).toISOString();
      return api.post('/api/shares', { body: { ...subject, description, expiresAt } });
    },
    { inline: true },
  );
  if (create.data) return <ShareLinkDialog share={create.data} onClose={onClose} />;
  return (
    <FormDialog
      title="Share a link"
      submitLabel="Create link"
      action={create}
      disabled={isOff}
      onSubmit={() => create.mutate()}
      onClose={onClose}
    >
      {isOff && <Notice tone="warning">{SHARING_IS_OFF}</Notice>}
      <p>
        Anyone with the link can play and save this {subject.kind}, without an account.
        {subject.kind === 'playlist' && ' That includes songs that join it later.'}
      </p>
      <Select label="Works for" options={LIFETIMES} value={days} onChange={setDays} />
      <Field
        label="Message"
        hint="Optional. Visitors see it."
        value={description}
        onChange={setDescription}
      />
    </FormDialog>
  );
}

export function ShareLinkDialog({ share, onClose }: { share: Share; onClose: () => void }): ReactNode {
  return (
    <SecretDialog
      title={`A link to ${share.title ?? `this ${share.kind}`}`}
      values={{ Link: share.url ?? `${location.origin}${share.path}` }}
      footnote="Your account page lists your links, to copy again or to revoke."
      onClose={onClose}
    >
      It works until {formatDate(share.expiresAt)}.
    </SecretDialog>
  );
}
