import { useId, type ComponentProps, type ReactNode } from 'react';
import { classes } from './format';

interface Labelling {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  hint?: ReactNode;
  error?: string | null;
  className?: string;
}

interface ControlProps {
  id: string;
  className: string;
  'aria-describedby': string | undefined;
  'aria-invalid': boolean;
}

function Labelled(props: Labelling & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const { label, hideLabel, hint, error, className, children } = props;
  const id = useId();
  const note = error || hint;
  const noteId = note ? `${id}-note` : undefined;
  return (
    <div className={classes('field', className)}>
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : undefined}>
        {label}
      </label>
      {children({ id, className: 'input', 'aria-describedby': noteId, 'aria-invalid': Boolean(error) })}
      {note && (
        <p id={noteId} className={error ? 'field-error' : 'field-hint'}>
          {note}
        </p>
      )}
    </div>
  );
}

interface Valued<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

export type FieldProps = Labelling & Valued<string> & Omit<ComponentProps<'input'>, 'value' | 'onChange'>;

export function Field({
  label,
  hideLabel,
  hint,
  error,
  className,
  onChange,
  ...input
}: FieldProps): ReactNode {
  return (
    <Labelled {...{ label, hideLabel, hint, error, className }}>
      {(control) => <input {...control} {...input} onChange={(event) => onChange(event.target.value)} />}
    </Labelled>
  );
}

export function LinesField({ value, onChange, ...labelling }: Labelling & Valued<string>): ReactNode {
  return (
    <Labelled {...labelling}>
      {(control) => (
        <textarea
          {...control}
          rows={6}
          spellCheck={false}
          autoCapitalize="off"
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Labelled>
  );
}

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
}

export type SelectProps<Value extends string> = Labelling &
  Valued<Value> & { options: readonly Option<Value>[]; disabled?: boolean };

export function Select<Value extends string>(props: SelectProps<Value>): ReactNode {
  const { options, value, onChange, disabled, ...labelling } = props;
  return (
    <Labelled {...labelling}>
      {(control) => (
        <span className="select">
          <select
            {...control}
            value={value}
            disabled={disabled}
            onChange={(event) => onChange(event.target.value as Value)}
          >
            {options.map((option) => (
              <option key={option.value} value={option.value}>
                {option.label}
              </option>
            ))}
          </select>
        </span>
      )}
    </Labelled>
  );
}

export interface CheckboxProps {
  label: ReactNode;
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
}

export function Checkbox({ label, onChange, ...input }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} onChange={(event) => onChange(event.target.checked)} />
      <span>{label}</span>
    </label>
  );
}
