import { useState, type ReactNode } from 'react';
import { Button, type ButtonProps } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { Notice } from '../ui/states';
import { toast } from '../ui/toast';
import { useAction } from './queries';

export interface Deed<Answer> {
  run: () => Promise<Answer>;
  /** What to tell the person afterwards. */
  done?: string | ((answer: Answer) => string);
}

function report<Answer>({ done }: Deed<Answer>, answer: Answer): void {
  if (done) toast(typeof done === 'string' ? done : done(answer));
}

export interface ConfirmProps<Answer> extends Deed<Answer> {
  title: string;
  submitLabel: string;
  onClose: () => void;
  children: ReactNode;
}

export function Confirm<Answer>({ run, done, ...dialog }: ConfirmProps<Answer>): ReactNode {
  const action = useAction(run, {
    inline: true,
    onSuccess(answer) {
      report({ run, done }, answer);
      dialog.onClose();
    },
  });
  return <FormDialog danger {...dialog} action={action} onSubmit={() => action.mutate()} />;
}

export interface ActionButtonProps<Answer> extends Deed<Answer>, Omit<ButtonProps, 'children'> {
  children: string;
  /** Asked before anything is done. */
  confirm?: { title: string; text: ReactNode };
}

export function ActionButton<Answer>({
  run,
  done,
  confirm,
  ...button
}: ActionButtonProps<Answer>): ReactNode {
  const [asking, setAsking] = useState(false);
  const action = useAction(run, { onSuccess: (answer) => report({ run, done }, answer) });
  return (
    <>
      <Button
        {...button}
        busy={action.isPending}
        onClick={() => (confirm ? setAsking(true) : action.mutate())}
      />
      {asking && confirm && (
        <Confirm
          {...{ run, done }}
          title={confirm.title}
          submitLabel={button.children}
          onClose={() => setAsking(false)}
        >
          <p>{confirm.text}</p>
        </Confirm>
      )}
    </>
  );
}

export interface DialogButtonProps extends ButtonProps {
  dialog: (onClose: () => void) => ReactNode;
}

export function DialogButton({ dialog, ...button }: DialogButtonProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button aria-haspopup="dialog" {...button} onClick={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  );
}

export interface FormProps {
  submitLabel: string;
  onSubmit: () => void;
  action: { isPending: boolean; error: Error | null };
  disabled?: boolean;
  children?: ReactNode;
}

/** A form on the page itself. Its action should be `inline`. */
export function Form({ submitLabel, onSubmit, action, disabled, children }: FormProps): ReactNode {
  return (
    <form
      className="stack form"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      {children}
      {action.error && <Notice tone="danger">{action.error.message}</Notice>}
      <Button type="submit" variant="primary" busy={action.isPending} disabled={disabled}>
        {submitLabel}
      </Button>
    </form>
  );
}
