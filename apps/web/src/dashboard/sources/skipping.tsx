import { quoted } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useAction, useApi } from '../../api/queries';
import type { Item, SourceStatus } from '../../api/routes';
import { Dialog, FormDialog } from '../../ui/dialog';
import { Gradually } from '../../ui/display';
import { LinesField } from '../../ui/fields';
import { Table } from '../../ui/table';
import { toast } from '../../ui/toast';

type SkippedItem = Item<'/api/sources/{id}/skipped'>;

interface Props {
  source: SourceStatus;
  onClose: () => void;
}

export function SkippedDialog({ source, onClose }: Props): ReactNode {
  const query = useApi('/api/sources/{id}/skipped', { id: source.id });
  const prefix = `${source.address}/`;
  const columns = [
    {
      header: 'File or folder',
      cell: ({ location, isFolder }: SkippedItem) => location.replace(prefix, '') + (isFolder ? '/' : ''),
    },
    { header: 'Skipped because', cell: ({ reason }: SkippedItem) => reason },
  ];
  return (
    <Dialog wide title={`Skipped audio in ${quoted(source.name)}`} onClose={onClose}>
      <p className="muted">
        This audio is not in the library. “Choose what to skip”, in the source’s menu, can bring in a folder.
      </p>
      <Loaded query={query}>
        {({ items }) => (
          <Gradually items={items}>
            {(rows) => <Table label="Skipped audio" {...{ columns, rows }} rowKey={(row) => row.location} />}
          </Gradually>
        )}
      </Loaded>
    </Dialog>
  );
}

export function IgnorePatternsDialog({ source, onClose }: Props): ReactNode {
  const [text, setText] = useState(source.ignore.join('\n'));
  const action = useAction(
    () => api.put('/api/sources/{id}/ignore', { id: source.id, body: { patterns: text.split('\n') } }),
    {
      inline: true,
      onSuccess() {
        toast(`Saved what to skip in ${quoted(source.name)}`);
        onClose();
      },
    },
  );
  const hint = (
    <>
      One a line, as in a .gitignore file: <code>Demos/</code> skips every folder of that name,{' '}
      <code>*.wav</code> those files, and <code>!.hack</code> brings in a folder that looks hidden.
    </>
  );
  return (
    <FormDialog
      title={`What to skip in ${quoted(source.name)}`}
      submitLabel="Save"
      onSubmit={() => action.mutate()}
      {...{ action, onClose }}
    >
      <LinesField label="Patterns" hint={hint} value={text} onChange={setText} />
      <p className="muted">
        Tracks that these match count as missing. They keep their edits, ratings and places in playlists, and
        come back when the pattern goes.
      </p>
    </FormDialog>
  );
}
