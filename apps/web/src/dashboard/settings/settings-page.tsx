import { withDefaults, type Settings } from '@ledgerline/domain';
import { RotateCcw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { api } from '../../api/client';
import { Loaded } from '../../api/loaded';
import { refreshQueries, useAction, useApi } from '../../api/queries';
import { Button, IconButton } from '../../ui/button';
import { Field, Select } from '../../ui/fields';
import { Page, Section } from '../../ui/page';
import { toast } from '../../ui/toast';
import { SETTING_GROUPS, type SettingDescription } from './descriptions';

type Value = Settings[keyof Settings];

const DEFAULTS: Record<string, Value> = { ...withDefaults({}) };

const ON_OR_OFF = [
  { value: 'true', label: 'On' },
  { value: 'false', label: 'Off' },
];

export function SettingsPage(): ReactNode {
  return (
    <Page title="Settings" subtitle="A change takes effect within seconds.">
      <Loaded query={useApi('/api/config')}>
        {(values: Record<string, Value>) =>
          groupsOf(Object.keys(values)).map(([title, settings]) => (
            <Section card key={title} title={title}>
              {settings.map(([name, description]) => (
                <Setting key={name} {...description} name={name} value={values[name] ?? ''} />
              ))}
            </Section>
          ))
        }
      </Loaded>
    </Page>
  );
}

function groupsOf(keys: readonly string[]): [string, [string, SettingDescription][]][] {
  const others = keys.filter((key) => !Object.values(SETTING_GROUPS).some((group) => key in group));
  const groups = {
    ...SETTING_GROUPS,
    Other: Object.fromEntries(others.map((key) => [key, { label: key, hint: '' }])),
  };
  return Object.entries(groups).flatMap(([title, group]) => {
    const settings = Object.entries<SettingDescription>(group);
    return settings.length > 0 ? [[title, settings]] : [];
  });
}

function Setting({
  name,
  value,
  label,
  hint,
  ...rest
}: SettingDescription & { name: string; value: Value }): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const text = draft ?? String(value);
  const options = typeof value === 'boolean' ? ON_OR_OFF : rest.options;
  const save = useAction(
    async (next: string | null) => {
      if (next === null) await api.delete('/api/config/{key}', { key: name });
      else await api.put('/api/config/{key}', { key: name, body: { value: next } });
      await refreshQueries();
      setDraft(null);
    },
    { inline: true, onSuccess: () => toast('Saved') },
  );
  const control = {
    label,
    hideLabel: true,
    className: 'grow',
    error: save.error?.message.replace(name, 'This'),
  };
  return (
    <div className="setting">
      <div>
        <h3>{label}</h3>
        <p className="muted small">{hint}</p>
      </div>
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate(text);
        }}
      >
        {options ? (
          <Select
            {...control}
            options={options}
            value={String(value)}
            onChange={(next) => save.mutate(next)}
          />
        ) : (
          <Field
            {...control}
            inputMode={typeof value === 'number' ? 'numeric' : 'text'}
            value={text}
            onChange={setDraft}
          />
        )}
        {text !== String(value) && (
          <Button type="submit" variant="primary" busy={save.isPending}>
            Save
          </Button>
        )}
        {text === String(value) && value !== DEFAULTS[name] && (
          <IconButton icon={RotateCcw} label="Use the default" onClick={() => save.mutate(null)} />
        )}
      </form>
    </div>
  );
}
