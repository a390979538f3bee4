import { useState } from 'react';
import type { ComponentProps } from 'react';

interface Drag {
  from: number;
  startY: number;
  y: number;
  rowHeight: number;
}

export interface RowDrag {
  handleOf(index: number): ComponentProps<'button'>;
  rowOf(index: number): Pick<ComponentProps<'li'>, 'className' | 'style'>;
}

/** Reorders list items of one height by their handles, with a mouse, a finger or the arrow keys. */
export function useRowDrag(count: number, move: (from: number, to: number) => void): RowDrag {
  const [drag, setDrag] = useState<Drag | null>(null);
  const within = (index: number): number => Math.min(Math.max(index, 0), count - 1);
  const place = drag ? within(drag.from + (drag.y - drag.startY) / drag.rowHeight) : 0;
  const to = Math.round(place);
  return {
    handleOf: (from) => ({
      onPointerDown({ currentTarget, pointerId, clientY }) {
        currentTarget.setPointerCapture(pointerId);
        setDrag({
          from,
          startY: clientY,
          y: clientY,
          rowHeight: currentTarget.closest('li')?.offsetHeight ?? 1,
        });
      },
      onPointerMove: ({ clientY }) => drag && setDrag({ ...drag, y: clientY }),
      onPointerUp: () => drag && move(from, to),
      onLostPointerCapture: () => setDrag(null),
      onKeyDown(event) {
        const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
        if (step === undefined) return;
        event.preventDefault();
        move(from, within(from + step));
      },
    }),
    rowOf(index) {
      if (!drag) return {};
      if (index === drag.from)
        return { className: 'queue-dragged', style: { translate: `0 ${(place - index) * 100}%` } };
      const shift = Number(index < drag.from && index >= to) - Number(index > drag.from && index <= to);
      return { className: 'queue-shifted', style: { translate: `0 ${shift * 100}%` } };
    },
  };
}
