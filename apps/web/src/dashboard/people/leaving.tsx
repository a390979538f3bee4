import { quoted } from '@ledgerline/domain';
import { UserRoundX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Confirm, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { Lines, ListItem } from '../../ui/display';
import { Checkbox } from '../../ui/fields';
import { Section } from '../../ui/page';

const ERASING = 'It cannot be undone, and only older backups keep them.';

const DEEDS = {
  disable: {
    verb: 'Disable',
    done: 'Disabled',
    text: 'They are signed out everywhere, and their apps, tokens and links stop working. All that is theirs is kept until you enable them.',
  },
  remove: {
    verb: 'Remove',
    done: 'Removed',
    text: 'They are signed out everywhere, their links stop working, and their playlists are no longer shared. Their corrections stay.',
  },
  erase: {
    verb: 'Erase',
    done: 'Erased',
    text: `Their name, plays, ratings and playlists are taken out of the history. ${ERASING}`,
  },
};

export interface LeavingDialogProps {
  account: Item<'/api/users'>;
  deed: keyof typeof DEEDS;
  onClose: () => void;
}

export function LeavingDialog({ account: { id, name }, deed, onClose }: LeavingDialogProps): ReactNode {
  const { verb, done, text } = DEEDS[deed];
  const [erase, setErase] = useState(deed === 'erase');
  // Revoking cannot be taken back, and disabling should be.
  const [revokes, setRevokes] = useState(deed !== 'disable');
  const known = useApi('/api/users/{id}/secrets', { id }, { gcTime: 0 });
  // Nothing is revoked that was not shown.
  const revokeSecrets = revokes && known.data !== undefined;
  const run = (): Promise<unknown> =>
    deed === 'disable'
      ? api.post('/api/users/{id}/disable', { id, revokeSecrets })
      : api.delete('/api/users/{id}', { id, erase, revokeSecrets });
  return (
    <Confirm title={`${verb} ${name}?`} submitLabel={verb} done={`${done} ${name}`} {...{ run, onClose }}>
      <p>{text}</p>
      <Loaded query={known}>
        {({ webhookSecrets, tokens }) => {
          const lines = [
            ...webhookSecrets.map((secret) => `The webhook ${quoted(secret.name)}`),
            ...tokens.map(
              ({ label, user }) => `${label ? `The token ${quoted(label)}` : 'A token'} of ${user}`,
            ),
          ];
          if (lines.length === 0) return null;
          return (
            <div>
              <Checkbox
                label="Also revoke these, whose secrets they have seen"
                checked={revokes}
                onChange={setRevokes}
              />
              <Lines lines={lines} />
            </div>
          );
        }}
      </Loaded>
      {deed === 'remove' && (
        <Checkbox
          label={`Also erase their name, plays, ratings and playlists. ${ERASING}`}
          checked={erase}
          onChange={setErase}
        />
      )}
    </Confirm>
  );
}

export function FormerMembers(): ReactNode {
  const removed = useApi('/api/users/removed').data?.items ?? [];
  if (removed.length === 0) return null;
  return (
    <Section card title="Former members">
      <ul className="item-list">
        {removed.map((account) => (
          <ListItem
            key={account.id}
            icon={UserRoundX}
            title={account.name}
            detail="The history still has their name and their listening."
            actions={
              <DialogButton
                small
                dialog={(onClose) => <LeavingDialog deed="erase" {...{ account, onClose }} />}
              >
                Erase
              </DialogButton>
            }
          />
        ))}
      </ul>
    </Section>
  );
}
