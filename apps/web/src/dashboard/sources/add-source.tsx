import { quoted } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import type { FormProps } from '../../api/actions';
import { send } from '../../api/client';
import { useAction } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { Checkbox, Field } from '../../ui/fields';
import { Tabs } from '../../ui/page';
import { toast } from '../../ui/toast';
import { FolderChooser } from './folder-chooser';

const KINDS = [
  { value: 'local', label: 'On this server' },
  { value: 'drive', label: 'In Google Drive' },
] as const;

type Kind = (typeof KINDS)[number]['value'];

/** The form that adds a source, for a dialog or for a page. */
export function useSourceForm(kind: Kind, onAdded: () => void): FormProps & { children: ReactNode } {
  const [addresses, setAddresses] = useState({ local: '', drive: '' });
  const [readOnly, setReadOnly] = useState(false);
  const [notes, setNotes] = useState<string[]>([]);
  const address = {
    value: addresses[kind],
    onChange: (text: string) => setAddresses({ ...addresses, [kind]: text }),
  };
  const action = useAction(
    async () => {
      const body = { address: address.value.trim(), readOnly: kind === 'local' && readOnly };
      const { answer, status } = await send('post', '/api/sources', { body });
      const name = quoted(answer.name);
      if (answer.notes.length === 0)
        toast(status === 201 ? `Added ${name}` : `That folder is already part of ${name}`);
      setNotes(
        status === 201 && answer.notes.length > 0 ? [`Added ${name}.`, ...answer.notes] : answer.notes,
      );
      address.onChange('');
      return answer.notes;
    },
    { inline: true, onSuccess: (told) => told.length === 0 && onAdded() },
  );
  // A toast would be gone before these are read.
  if (notes.length > 0) {
    const onSubmit = (): void => {
      setNotes([]);
      onAdded();
    };
    return { submitLabel: 'OK', onSubmit, action, children: <p role="status">{notes.join(' ')}</p> };
  }
  const children =
    kind === 'local' ? (
      <>
        <FolderChooser label="Music folder" {...address} />
        <Checkbox label="Read-only: never change its files" checked={readOnly} onChange={setReadOnly} />
      </>
    ) : (
      <Field
        label="Link to the Drive folder"
        required
        {...address}
        hint="Open the folder in Drive and copy its address. Ledgerline must be signed in to Google."
      />
    );
  return { submitLabel: 'Add folder', onSubmit: () => action.mutate(), action, children };
}

export function AddSourceDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [kind, setKind] = useState<Kind>('local');
  const { children, ...form } = useSourceForm(kind, onClose);
  return (
    <FormDialog title="Add a source" onClose={onClose} {...form}>
      <Tabs label="Where the music is" tabs={KINDS} value={kind} onChange={setKind} />
      {children}
    </FormDialog>
  );
}
