import { useQuery } from '@tanstack/react-query';
import { UserPlus, UserRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useAction } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { capitalised, ListItem } from '../../ui/display';
import { Field } from '../../ui/fields';
import { toast } from '../../ui/toast';

export function ShareButton(): ReactNode {
  return (
    <DialogButton small icon={UserPlus} dialog={(close) => <ShareDialog onClose={close} />}>
      Share
    </DialogButton>
  );
}

function ShareDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [emails, setEmails] = useState('');
  // Each list asks Google, so none is repeated for an event of the library.
  const people = useQuery({
    queryKey: ['sheet people'],
    queryFn: () => api.get('/api/sheet/people'),
    meta: { live: false },
    gcTime: 0,
  });
  const share = useAction(() => api.post('/api/sheet/share', { body: { emails: [emails] } }), {
    inline: true,
    onSuccess() {
      toast('The Sheet is shared');
      onClose();
    },
  });
  const remove = (email: string): Promise<unknown> =>
    api.post('/api/sheet/unshare', { body: { emails: [email] } }).then(() => people.refetch());
  return (
    <FormDialog
      title="Share the Sheet"
      submitLabel="Share"
      action={share}
      onSubmit={() => share.mutate()}
      onClose={onClose}
    >
      <Field
        label="Addresses of Google accounts"
        required
        value={emails}
        onChange={setEmails}
        hint="Google e-mails them the link. They can see and correct every track in the Sheet, whatever their role here."
      />
      <Loaded query={people}>
        {({ items }) => (
          <ul className="item-list">
            {items.map(({ email, name, access, removable }) => (
              <ListItem
                key={name}
                icon={UserRound}
                title={name}
                detail={capitalised(access)}
                actions={
                  removable &&
                  email && (
                    <ActionButton small run={() => remove(email)} aria-label={`Remove ${email}`}>
                      Remove
                    </ActionButton>
                  )
                }
              />
            ))}
          </ul>
        )}
      </Loaded>
    </FormDialog>
  );
}
