import { useState } from 'react';
import type { ReactNode } from 'react';
import { Checkbox, Field } from '../ui/fields';

const SHORTEST = 8;

export interface NewPasswordProps {
  label: string;
  value: string;
  onChange: (password: string) => void;
}

export function NewPassword(field: NewPasswordProps): ReactNode {
  const [shown, setShown] = useState(false);
  return (
    <div>
      <Field
        {...field}
        required
        type={shown ? 'text' : 'password'}
        autoComplete="new-password"
        minLength={SHORTEST}
        hint={`At least ${SHORTEST} characters. A few words work well.`}
      />
      <Checkbox label="Show it" checked={shown} onChange={setShown} />
    </div>
  );
}
