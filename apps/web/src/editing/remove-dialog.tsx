import type { ReactNode } from 'react';
import { useAction } from '../api/queries';
import { FormDialog } from '../ui/dialog';

export interface RemoveDialogProps {
  title: string;
  deed: string;
  remove: () => Promise<unknown>;
  onRemoved?: () => void;
  onClose: () => void;
  /** What is lost. */
  children: ReactNode;
}

/** Asks before a removal that cannot be undone. */
export function RemoveDialog({
  title,
  deed,
  remove,
  onRemoved,
  onClose,
  children,
}: RemoveDialogProps): ReactNode {
  const action = useAction(remove, {
    inline: true,
    onSuccess() {
      onClose();
      onRemoved?.();
    },
  });
  return (
    <FormDialog
      title={title}
      submitLabel={deed}
      danger
      action={action}
      onSubmit={action.mutate}
      onClose={onClose}
    >
      <p>{children} This cannot be undone.</p>
    </FormDialog>
  );
}
