import { useState, type ReactNode } from 'react';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { useAction, useApi } from '../../api/queries';
import type { Answer } from '../../api/routes';
import { FormDialog } from '../../ui/dialog';
import { Select } from '../../ui/fields';
import { Checklist } from '../../ui/inputs';
import { Notice } from '../../ui/states';
import { toast } from '../../ui/toast';

const EVERY_TAB = '';

export function AddColumnsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const query = useApi('/api/sheet/columns');
  const [tab, setTab] = useState(EVERY_TAB);
  const [chosen, setChosen] = useState<string[]>([]);
  const add = useAction(
    () => api.post('/api/sheet/columns', { body: { columns: chosen, ...(tab !== EVERY_TAB && { tab }) } }),
    {
      inline: true,
      onSuccess({ added }) {
        toast(added.length > 0 ? 'The columns are added' : 'The Sheet has those columns already');
        onClose();
      },
    },
  );
  return (
    <FormDialog
      title="Add columns"
      submitLabel="Add columns"
      action={add}
      disabled={chosen.length === 0}
      onSubmit={() => add.mutate()}
      onClose={onClose}
    >
      <p className="muted">
        They go after the last column, and are filled from the library. To clear a field from a cell, type{' '}
        <code>(clear)</code>: a cell that is only emptied is filled again.
      </p>
      <Loaded query={query}>
        {(sheet) => (
          <>
            {sheet.tabs.length > 1 && (
              <Select
                label="Tab"
                options={[
                  { value: EVERY_TAB, label: 'Every tab' },
                  ...sheet.tabs.map((value) => ({ value, label: value })),
                ]}
                value={tab}
                onChange={setTab}
              />
            )}
            <Checklist label="Columns" items={lacking(sheet, tab)} chosen={chosen} onChange={setChosen} />
            {chosen.includes('link') && sheet.appUrl === null && (
              <Notice tone="warning">
                The links will work only on the server itself, until an admin sets “Address in links” in the
                settings.
              </Notice>
            )}
          </>
        )}
      </Loaded>
    </FormDialog>
  );
}

function lacking(sheet: Answer<'/api/sheet/columns'>, tab: string): { id: string; name: string }[] {
  const wanted = tab === EVERY_TAB ? sheet.tabs : [tab];
  return sheet.columns
    .filter(({ tabs }) => wanted.length === 0 || wanted.some((title) => !tabs.includes(title)))
    .sort((a, b) => Number(b.readOnly) - Number(a.readOnly))
    .map(({ name, label, readOnly }) => ({ id: name, name: readOnly ? `${label} (read-only)` : label }));
}
