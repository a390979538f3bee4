import { groupBy, quoted } from '@ledgerline/domain';
import { SlidersHorizontal } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import type { Preset } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { useAction, useApi } from '../../api/queries';
import type { Item } from '../../api/routes';
import { FormDialog } from '../../ui/dialog';
import { Lines, ListItem } from '../../ui/display';
import { Field, Select } from '../../ui/fields';
import { Section } from '../../ui/page';
import { Badge } from '../../ui/states';
import { SettingFields } from './setting-fields';

const PRESET = '/api/presets/{element}/{name}';

function useElements(): { elements: Item<'/api/presets/elements'>[]; labelOf: (element: string) => string } {
  const elements = useApi('/api/presets/elements').data?.items ?? [];
  const labelOf = (element: string): string => {
    const format = elements.find(({ name }) => name === element)?.format;
    return format ? `${format.toUpperCase()} (${element})` : element;
  };
  return { elements, labelOf };
}

export function Presets(): ReactNode {
  const { labelOf } = useElements();
  return (
    <Loaded query={useApi('/api/presets')}>
      {({ items, unreadable }) => (
        <>
          {unreadable.length > 0 && <Lines lines={unreadable} />}
          <div className="card-pair">
            {[...groupBy(items, (preset) => preset.element)].map(([element, presets]) => (
              <Section card key={element} title={labelOf(element)}>
                <ul className="item-list">
                  {presets.map((preset) => (
                    <PresetItem key={preset.name} preset={preset} />
                  ))}
                </ul>
              </Section>
            ))}
          </div>
        </>
      )}
    </Loaded>
  );
}

function PresetItem({ preset }: { preset: Preset }): ReactNode {
  const { element, name, layer, settings, meta } = preset;
  const summary = Object.entries(settings).map(([key, value]) => `${key} ${value}`);
  const confirm = {
    title: `Delete ${quoted(name)}?`,
    text: 'A profile that names this preset stops working.',
  };
  const actions = layer === 'user' && (
    <>
      <DialogButton small dialog={(close) => <PresetDialog saved={preset} onClose={close} />}>
        Change
      </DialogButton>
      <ActionButton small confirm={confirm} run={() => api.delete(PRESET, { element, name })}>
        Delete
      </ActionButton>
    </>
  );
  return (
    <ListItem
      icon={SlidersHorizontal}
      title={
        <>
          {name} {layer === 'user' && <Badge tone="accent">Yours</Badge>}
        </>
      }
      detail={[meta['comment'], summary.join(', ')].filter(Boolean).join(' · ')}
      actions={actions}
    />
  );
}

export function PresetDialog({ saved, onClose }: { saved?: Preset; onClose: () => void }): ReactNode {
  const { elements, labelOf } = useElements();
  const presets = useApi('/api/presets').data?.items ?? [];
  const [element, setElement] = useState(saved?.element ?? 'lamemp3enc');
  const [name, setName] = useState(saved?.name ?? '');
  const [comment, setComment] = useState(saved?.meta['comment'] ?? '');
  const [changes, setChanges] = useState(() =>
    Object.fromEntries(Object.entries(saved?.settings ?? {}).map(([key, value]) => [key, String(value)])),
  );
  const save = useAction(
    async () => {
      const body = { settings: changes, meta: { ...saved?.meta, comment } };
      await api.put(PRESET, { element, name: saved?.name ?? name, body });
      if (saved && saved.name !== name)
        await api.patch(PRESET, { element, name: saved.name, body: { name } });
    },
    { inline: true, onSuccess: onClose },
  );
  const isTaken =
    name !== saved?.name && presets.some((other) => other.element === element && other.name === name);
  return (
    <FormDialog
      wide
      title={saved ? `Change ${saved.name}` : 'New preset'}
      submitLabel="Save"
      disabled={isTaken}
      action={save}
      onSubmit={() => save.mutate()}
      onClose={onClose}
    >
      <div className="form-columns">
        <Field
          label="Name"
          required
          error={isTaken ? 'The encoder has a preset of this name.' : null}
          value={name}
          onChange={setName}
        />
        <Select
          label="Encoder"
          disabled={saved !== undefined}
          options={elements.map((one) => ({ value: one.name, label: labelOf(one.name) }))}
          value={element}
          onChange={(next) => {
            setElement(next);
            setChanges({});
          }}
        />
        <Field label="Description" value={comment} onChange={setComment} />
      </div>
      <h3>Settings</h3>
      <SettingFields
        settings={elements.find((one) => one.name === element)?.settings ?? []}
        changes={changes}
        onChange={setChanges}
      />
    </FormDialog>
  );
}
