import type { ProfileSetting } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import type { Preset } from '../../api/generated/openapi';
import { useApi } from '../../api/queries';
import { capitalised } from '../../ui/display';
import { Field, Select } from '../../ui/fields';

export interface SettingFieldsProps {
  /** Each with the value that is used. */
  settings: readonly ProfileSetting[];
  /** By path, what a field shows in place of that value. Empty text is a setting that is not set. */
  typed: Readonly<Record<string, string>>;
  onChange: (path: string, text: string) => void;
}

/** A field for each setting that changes the encoding. */
export function SettingFields({ settings, typed, onChange }: SettingFieldsProps): ReactNode {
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
          value: typed[path] ?? String(value ?? ''),
          onChange: (text: string) => onChange(path, text),
        };
        const unset = control.value === '' && value !== null ? `not set, so ${value}` : 'not set';
        const choices = choicesIn(allowed, presets);
        if (!choices)
          return (
            <Field key={path} {...control} placeholder={unset} hint={`${about}. ${capitalised(allowed)}.`} />
          );
        // A preset that is gone is still the one that the profile names.
        const values = [...new Set(['', ...choices, control.value])];
        if (values.length === 1) return null;
        const options = values.map((one) => ({ value: one, label: one || unset }));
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
