import { describeLeftOutFolders, lostWithSheet } from '@ledgerline/domain';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { ActionButton, Form } from '../../api/actions';
import { api } from '../../api/client';
import { useAction, useApi } from '../../api/queries';
import { Checkbox, Field } from '../../ui/fields';
import { CopyField } from '../../ui/inputs';
import { Notice } from '../../ui/states';
import { toast } from '../../ui/toast';
import { useGoogleStatus } from '../google/sign-in';
import { OutsideLink } from '../google/steps';

function includeLocal(value: boolean): Promise<unknown> {
  return api.put('/api/config/{key}', { key: 'sheet.includeLocal', body: { value } });
}

/** Links the first spreadsheet, or another in place of a lost one. */
export function LinkSheet({ onLinked }: { onLinked?: () => void }): ReactNode {
  const google = useGoogleStatus().data;
  const sheet = useApi('/api/sheet').data;
  const isIncluded = useApi('/api/config').data?.['sheet.includeLocal'] === true;
  const include = useAction(includeLocal);
  const [address, setAddress] = useState('');
  const link = useAction(() => api.post('/api/sheet/link', { body: { address: address.trim() } }), {
    inline: true,
    onSuccess() {
      toast('The Sheet is linked');
      onLinked?.();
    },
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
      {sheet?.linked && <Notice tone="warning">{lostWithSheet(sheet.ownColumns)}</Notice>}
      <Checkbox
        label="Give local folders a tab too, not only Drive folders"
        checked={include.isSuccess || include.isPending ? include.variables : isIncluded}
        onChange={(value) => include.mutate(value)}
      />
      {!!sheet?.leftOut.length && <Notice tone="warning">{describeLeftOutFolders(sheet.leftOut)}</Notice>}
      {google?.account ? (
        <>
          <ol className="instructions">
            <li>
              <OutsideLink href="https://docs.google.com/spreadsheets/create">
                Make an empty spreadsheet
              </OutsideLink>{' '}
              with your own Google account.
            </li>
            <li>
              Press <strong>Share</strong> there, and add this address as an <strong>Editor</strong>.
            </li>
            <li>Paste the spreadsheet’s link below.</li>
          </ol>
          <CopyField label="Address to share with" value={google.account} />
        </>
      ) : (
        !sheet?.linked && (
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
        )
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

export function LeftOut({ names, isAdmin }: { names: readonly string[]; isAdmin: boolean }): ReactNode {
  if (names.length === 0) return null;
  return (
    <Notice>
      <div className="row">
        <p className="grow">{describeLeftOutFolders(names)}</p>
        {isAdmin && (
          <ActionButton small run={() => includeLocal(true)} done="They get their tabs at the next sync">
            Include them
          </ActionButton>
        )}
      </div>
    </Notice>
  );
}
