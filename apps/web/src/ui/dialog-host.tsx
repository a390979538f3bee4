import { useEffect, useState } from 'react';
import type { ReactNode } from 'react';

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
