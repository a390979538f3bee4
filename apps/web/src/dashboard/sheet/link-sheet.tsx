import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { ActionButton, Form } from '../../api/actions';
import { api } from '../../api/client';
import { useAction, useApi } from '../../api/queries';
import { Checkbox, Field } from '../../ui/fields';
import { Notice } from '../../ui/states';
import { toast } from '../../ui/toast';
import { useGoogleStatus } from '../google/sign-in';

export function LinkSheet(): ReactNode {
  const google = useGoogleStatus().data;
  const includeLocal = useApi('/api/config').data?.['sheet.includeLocal'] === true;
  const include = useAction((value: boolean) =>
    api.put('/api/config/{key}', { key: 'sheet.includeLocal', body: { value } }),
  );
  const [address, setAddress] = useState('');
  const link = useAction(() => api.post('/api/sheet/link', { body: { address: address.trim() } }), {
    inline: true,
    onSuccess: () => toast('The Sheet is linked'),
  });
  if (google && google.state !== 'signed-in') {
    return (
      <Notice tone="warning">
        <p>
          The Sheet needs Google. <Link href="/admin/google">Sign in to Google</Link> first.
        </p>
      </Notice>
    );
  }
  return (
    <>
      <Checkbox
        label="Give local folders a tab too, not only Drive folders"
        checked={include.isSuccess || include.isPending ? include.variables : includeLocal}
        onChange={(value) => include.mutate(value)}
      />
      {google?.type !== 'service_account' && (
        <div className="row">
          <ActionButton
            variant="primary"
            icon={Plus}
            run={() => api.post('/api/sheet')}
            done="The Sheet is made"
          >
            Create a new Sheet
          </ActionButton>
        </div>
      )}
      <Form
        submitLabel="Link it"
        action={link}
        onSubmit={() => link.mutate()}
        disabled={address.trim() === ''}
      >
        <Field
          label="Link to a spreadsheet that you have"
          value={address}
          onChange={setAddress}
          hint="Its corrections are taken in, and an empty library is restored from it."
        />
      </Form>
    </>
  );
}
