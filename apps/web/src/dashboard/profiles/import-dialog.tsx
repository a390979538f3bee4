import { useState, type ReactNode } from 'react';
import { api, ApiError } from '../../api/client';
import { useAction } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { Checkbox } from '../../ui/fields';
import { FileField } from '../../ui/inputs';
import { toast } from '../../ui/toast';

async function importTarget(text: string, force: boolean): Promise<void> {
  const { name } = await api.post('/api/targets/parse', { body: { text } });
  const { items } = await api.get('/api/targets');
  if (!force && items.some((target) => target.name === name)) {
    throw new ApiError(409, `There is a target ${name} already. Tick the box to replace it.`);
  }
  await api.put('/api/targets/{name}', { name, body: { text } });
}

export function ImportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [file, setFile] = useState<File | null>(null);
  const [force, setForce] = useState(false);
  const upload = useAction(
    async (chosen: File) => {
      const text = await chosen.text();
      await (/\.prs$/i.test(chosen.name)
        ? api.post('/api/presets', { body: { text, force } })
        : importTarget(text, force));
      toast(`Imported ${chosen.name}`);
    },
    { inline: true, onSuccess: onClose },
  );
  return (
    <FormDialog
      title="Import"
      submitLabel="Import"
      disabled={!file}
      action={upload}
      onSubmit={() => file && upload.mutate(file)}
      onClose={onClose}
    >
      <FileField
        label="File"
        hint="A GStreamer encoding target (.gep) or preset file (.prs)."
        accept=".gep,.prs"
        onChange={setFile}
      />
      <Checkbox label="Replace what has the same name" checked={force} onChange={setForce} />
    </FormDialog>
  );
}
