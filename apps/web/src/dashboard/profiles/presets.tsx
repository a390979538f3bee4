import { groupBy, presetElementNamed, quoted } from '@ledgerline/domain';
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
  const [changes, setChanges] = useState(() => (saved ? textsOf(saved) : {}));
  const given = Object.entries(changes).filter(([, text]) => text !== '');
  const implied = Object.fromEntries(given.flatMap(([path]) => impliedBy(element, path)));
  const settings = (elements.find((one) => one.name === element)?.settings ?? []).map((setting) => ({
    ...setting,
    value: implied[setting.path] ?? setting.value,
  }));
  const save = useAction(
    async () => {
      const body = { settings: Object.fromEntries(given), meta: { ...saved?.meta, comment } };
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
        settings={settings}
        typed={Object.fromEntries(settings.map(({ path }) => [path, changes[path] ?? '']))}
        onChange={(path, text) =>
          setChanges({
            ...changes,
            ...(text !== '' && Object.fromEntries(impliedBy(element, path))),
            [path]: text,
          })
        }
      />
    </FormDialog>
  );
}

/** The other settings that one changes: a bit rate turns quality mode off. */
function impliedBy(element: string, path: string): [string, string][] {
  const implied = presetElementNamed(element).properties?.[path]?.implies ?? {};
  return Object.entries(implied).map(([other, value]) => [other, String(value)]);
}

/** What a setting implies is spelt out, so that saving a preset from a file does not change its sound. */
function textsOf({ element, settings, values }: Preset): Record<string, string> {
  const paths = Object.keys(settings).flatMap((path) => [
    path,
    ...impliedBy(element, path).map(([other]) => other),
  ]);
  return Object.fromEntries(paths.map((path) => [path, String(values[path])]));
}
