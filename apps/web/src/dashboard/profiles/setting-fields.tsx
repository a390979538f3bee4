import type { ProfileSetting } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import type { Preset } from '../../api/generated/openapi';
import { useApi } from '../../api/queries';
import { capitalised } from '../../ui/display';
import { Field, Select } from '../../ui/fields';

export interface SettingFieldsProps {
  settings: readonly ProfileSetting[];
  /** By path: what differs from the settings' own values. */
  changes: Readonly<Record<string, string>>;
  onChange: (changes: Record<string, string>) => void;
}

/** A field for each setting that changes the encoding. */
export function SettingFields({ settings, changes, onChange }: SettingFieldsProps): ReactNode {
  const presets = useApi('/api/presets').data?.items ?? [];
  const audioFirst = settings.toSorted(
    (a, b) => Number(b.path.includes('::')) - Number(a.path.includes('::')),
  );
  return (
    <div className="form-columns">
      {audioFirst.map(({ path, value, allowed, about }) => {
        if (about === null) return null;
        const control = {
          label: capitalised(path.replace('restriction::', '').replace(/::|-/g, ' ')),
          value: changes[path] ?? String(value ?? ''),
          onChange: (text: string) => onChange({ ...changes, [path]: text }),
        };
        const choices = choicesIn(allowed, presets);
        if (choices?.length === 0) return null;
        if (!choices) return <Field key={path} {...control} hint={`${about}. ${capitalised(allowed)}.`} />;
        const options = (value === null ? ['', ...choices] : choices).map((one) => ({
          value: one,
          label: one || 'not set',
        }));
        return <Select key={path} {...control} hint={`${about}.`} options={options} />;
      })}
    </div>
  );
}

/** Undefined where the value is typed. */
function choicesIn(allowed: string, presets: readonly Preset[]): string[] | undefined {
  const [, element] = /^a preset of (\w+)/.exec(allowed) ?? [];
  if (element) return presets.flatMap((preset) => (preset.element === element ? preset.name : []));
  return allowed === 'true or false' ? ['true', 'false'] : /^one of (.+)/.exec(allowed)?.[1]?.split(', ');
}
