import { X } from 'lucide-react';
import { useEffect, useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Button, IconButton } from './button';
import { classes } from './format';
import { Notice } from './states';

export interface DialogProps {
  title: string;
  onClose: () => void;
  wide?: boolean;
  /** The buttons at its foot. */
  actions?: ReactNode;
  onSubmit?: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. On a phone it rises from the bottom edge. */
export function Dialog({ title, onClose, wide, actions, onSubmit, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // A touch keyboard covers half the dialog, so it comes up only for what must be typed.
    const field = matchMedia('(pointer: coarse)').matches
      ? '[required]'
      : ':not([type=checkbox], [type=file])';
    dialog?.querySelector<HTMLElement>(`.dialog-body input${field}`)?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className={classes('dialog', wide && 'dialog-wide')}
      aria-labelledby={titleId}
      onClose={(event) => event.target === ref.current && onClose()}
      // A slip beside a form must not lose what was typed.
      onMouseDown={(event) => event.target === ref.current && !onSubmit && onClose()}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          onSubmit?.();
        }}
      >
        <div className="dialog-head">
          <h2 id={titleId}>{title}</h2>
          <IconButton icon={X} label="Close" onClick={onClose} />
        </div>
        <div className="dialog-body stack">{children}</div>
        {actions && <div className="dialog-actions">{actions}</div>}
      </form>
    </dialog>
  );
}

export interface FormDialogProps extends Omit<DialogProps, 'actions'> {
  submitLabel: string;
  onSubmit: () => void;
  /** The state of the `useAction` that it submits to, which should be `inline`. */
  action?: { isPending: boolean; error: Error | null };
  danger?: boolean;
  disabled?: boolean;
}

/** A form, or a question to confirm, with Cancel and one button that does the deed. */
export function FormDialog({
  submitLabel,
  action,
  danger,
  disabled,
  children,
  ...dialog
}: FormDialogProps): ReactNode {
  const actions = (
    <>
      {action?.error && <Notice tone="danger">{action.error.message}</Notice>}
      <Button onClick={dialog.onClose}>Cancel</Button>
      <Button
        type="submit"
        variant={danger ? 'danger' : 'primary'}
        busy={action?.isPending}
        disabled={disabled}
      >
        {submitLabel}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} actions={actions}>
      {children}
    </Dialog>
  );
}

type Render = (close: () => void) => ReactNode;

let show: (render: Render) => void = () => undefined;

/** Opens a dialog that must outlive whatever opened it, such as a row that scrolls away. */
export function openDialog(render: Render): void {
  show(render);
}

export function DialogHost(): ReactNode {
  const [open, setOpen] = useState<{ render: Render } | null>(null);
  useEffect(() => {
    show = (render) => setOpen({ render });
  }, []);
  return open?.render(() => setOpen(null));
}
