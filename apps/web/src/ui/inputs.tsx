import { Check, Copy } from 'lucide-react';
import { useId, useRef, useState, type ReactNode } from 'react';
import { Button } from './button';
import { Dialog } from './dialog';
import { Checkbox, Field } from './fields';
import { Notice } from './states';

export function CopyField({ label, value }: { label: string; value: string }): ReactNode {
  const [id, input] = [useId(), useRef<HTMLInputElement>(null)];
  const [copied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    input.current?.select();
    // Over plain HTTP a browser has no clipboard API.
    const done = await navigator.clipboard?.writeText(value).then(
      () => true,
      () => false,
    );
    setCopied(done || document.execCommand('copy'));
  };
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row copy-field">
        <input
          ref={input}
          id={id}
          className="input grow"
          readOnly
          value={value}
          onFocus={(event) => event.target.select()}
        />
        <Button
          icon={copied ? Check : Copy}
          aria-label={`Copy the ${label.toLowerCase()}`}
          onClick={() => void copy()}
        >
          {copied ? 'Copied' : 'Copy'}
        </Button>
      </div>
    </div>
  );
}

const LOOPBACK_HOSTS = ['localhost', '127.0.0.1', '[::1]'];

export interface SecretDialogProps {
  title: string;
  /** By label. */
  values: Readonly<Record<string, string>>;
  /** For a secret that can be shown again. */
  footnote?: string;
  onClose: () => void;
  children: ReactNode;
}

/** Shows secrets to copy, most of which the server gives only once. */
export function SecretDialog({
  title,
  values,
  footnote = 'This is shown only once.',
  onClose,
  children,
}: SecretDialogProps): ReactNode {
  const namesLoopback =
    LOOPBACK_HOSTS.includes(location.hostname) &&
    Object.values(values).some((value) => value.startsWith(location.origin));
  const done = (
    <Button type="submit" variant="primary">
      Done
    </Button>
  );
  return (
    <Dialog title={title} onClose={onClose} onSubmit={onClose} actions={done}>
      <p>{children}</p>
      {Object.entries(values).map(([label, value]) => (
        <CopyField key={label} label={label} value={value} />
      ))}
      {namesLoopback && (
        <Notice tone="warning">
          This address works only on the server itself. For another device, put the server’s address on your
          network in place of {location.hostname}. The server must have been started with{' '}
          <code>--host&nbsp;0.0.0.0</code>.
        </Notice>
      )}
      <p className="muted small">{footnote}</p>
    </Dialog>
  );
}

export interface FileFieldProps {
  label: string;
  hint?: string;
  accept?: string;
  onChange: (file: File | null) => void;
}

export function FileField({ label, hint, accept, onChange }: FileFieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        {...{ id, accept }}
        type="file"
        className="file-input"
        onChange={(event) => onChange(event.target.files?.[0] ?? null)}
      />
      {hint && <p className="field-hint">{hint}</p>}
    </div>
  );
}

export interface ChecklistProps {
  label: string;
  items: readonly { id: string; name: string }[];
  chosen: readonly string[];
  onChange: (ids: string[]) => void;
}

/** A chosen id that is no longer among the items is dropped at the next change. */
export function Checklist({ label, items, chosen, onChange }: ChecklistProps): ReactNode {
  const toggle = (changed: string, checked: boolean): void =>
    onChange(items.map(({ id }) => id).filter((id) => (id === changed ? checked : chosen.includes(id))));
  return (
    <fieldset className="options">
      <legend>{label}</legend>
      {items.map(({ id, name }) => (
        <Checkbox
          key={id}
          label={name}
          checked={chosen.includes(id)}
          onChange={(checked) => toggle(id, checked)}
        />
      ))}
      {items.length === 0 && <p className="muted">There are none yet.</p>}
    </fieldset>
  );
}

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
