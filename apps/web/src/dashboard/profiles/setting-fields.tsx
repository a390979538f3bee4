import type { ProfileSetting } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { Field, Select } from '../../ui';
import { capitalised } from '../parts';

export interface SettingFieldsProps {
  settings: readonly ProfileSetting[];
  /** By path: what differs from the settings' own values. */
  changes: Readonly<Record<string, string>>;
  onChange: (changes: Record<string, string>) => void;
}

/** A field for each setting that changes the encoding. */
export function SettingFields({ settings, changes, onChange }: SettingFieldsProps): ReactNode {
  return (
    <div className="form-columns">
      {settings.map(({ path, value, allowed, about }) => {
        if (about === null) return null;
        const control = {
          label: capitalised(path.replace('restriction::', '').replace(/::|-/g, ' ')),
          value: changes[path] ?? String(value ?? ''),
          onChange: (text: string) => onChange({ ...changes, [path]: text }),
        };
        const choices = choicesIn(allowed);
        if (!choices) return <Field key={path} {...control} hint={`${about}. ${capitalised(allowed)}.`} />;
        const options = (value === null ? ['', ...choices] : choices).map((one) => ({ value: one, label: one || 'any' }));
        return <Select key={path} {...control} hint={`${about}.`} options={options} />;
      })}
    </div>
  );
}

function choicesIn(allowed: string): string[] | undefined {
  return allowed === 'true or false' ? ['true', 'false'] : /^one of (.+)/.exec(allowed)?.[1]?.split(', ');
}
