import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import { FormDialog } from '../ui/dialog';

export interface RemoveDialogProps {
  title: string;
  deed: string;
  /** What to DELETE. */
  path: string;
  onRemoved?: () => void;
  onClose: () => void;
  /** What is lost. */
  children: ReactNode;
}

/** Asks before a removal that cannot be undone. */
export function RemoveDialog({
  title,
  deed,
  path,
  onRemoved,
  onClose,
  children,
}: RemoveDialogProps): ReactNode {
  const remove = useAction(() => api.delete(path), {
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
      action={remove}
      onSubmit={remove.mutate}
      onClose={onClose}
    >
      <p>{children} This cannot be undone.</p>
    </FormDialog>
  );
}
