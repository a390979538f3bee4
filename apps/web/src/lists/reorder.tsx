import { GripVertical } from 'lucide-react';
import { useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { IconButton } from '../ui/button';
import { scrollerOf } from './virtual-list';

interface Move {
  from: number;
  /** The index that the row will have. */
  to: number;
  name: string;
  byKeys: boolean;
}

export interface Reordering {
  move: Move | null;
  handle(index: number, name: string): ReactNode;
  /** Shows, and says, where the row would land. It goes beside the list, in an element of the class `reorderable`. */
  marker: ReactNode;
}

const EDGE_PX = 64;
const SCROLL_SPEED = 0.3;

/** Moving a row by its handle: with a mouse, a finger, or Enter and the arrow keys. */
export function useReordering(
  count: number,
  rowHeight: number,
  onMove: (from: number, to: number) => void,
): Reordering {
  const [move, setMove] = useState<Move | null>(null);
  const within = (index: number): number => Math.max(0, Math.min(count - 1, index));
  const drop = (from: number, to: number): void => {
    setMove(null);
    if (to !== from) onMove(from, to);
  };

  function drag(event: PointerEvent<HTMLElement>, from: number, name: string): void {
    const list = event.currentTarget.closest('ul, ol');
    const scroller = scrollerOf(list);
    if (!list || !scroller || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const dragging = new AbortController();
    const { signal } = dragging;
    let y = event.clientY;
    const target = (): number => within(Math.floor((y - list.getBoundingClientRect().top) / rowHeight));
    const follow = (): void => {
      if (signal.aborted) return;
      const { top, bottom } = scroller.getBoundingClientRect();
      scroller.scrollBy(
        0,
        SCROLL_SPEED * (Math.min(0, y - top - EDGE_PX) + Math.max(0, y - bottom + EDGE_PX)),
      );
      const to = target();
      setMove((now) => (now?.to === to ? now : { from, to, name, byKeys: false }));
      requestAnimationFrame(follow);
    };
    const end = (to: number): void => {
      dragging.abort();
      drop(from, to);
    };
    addEventListener('pointermove', ({ clientY }) => (y = clientY), { signal });
    addEventListener('pointerup', () => end(target()), { signal });
    addEventListener('pointercancel', () => end(from), { signal });
    follow();
  }

  function press(event: KeyboardEvent, from: number, name: string): void {
    const at = move?.to ?? from;
    const to = {
      ArrowUp: at - 1,
      ArrowDown: at + 1,
      PageUp: at - 10,
      PageDown: at + 10,
      Home: 0,
      End: count,
    }[event.key];
    if (to !== undefined) setMove({ from, to: within(to), name, byKeys: true });
    else if (event.key === 'Escape') setMove(null);
    else if (event.key !== 'Enter' && event.key !== ' ') return;
    else if (move) drop(from, at);
    else setMove({ from, to: from, name, byKeys: true });
    event.preventDefault();
    event.stopPropagation();
  }

  return {
    move,
    handle: (index, name) => (
      <IconButton
        className="drag-handle"
        icon={GripVertical}
        label={`Move ${name}`}
        title="Drag, or use the arrow keys and then Enter"
        aria-pressed={move?.from === index}
        onPointerDown={(event) => drag(event, index, name)}
        onKeyDown={(event) => press(event, index, name)}
        onBlur={() => move?.byKeys && setMove(null)}
        onContextMenu={(event) => event.stopPropagation()}
      />
    ),
    marker: (
      <div role="status">
        {move && (
          <div
            className="drop-marker"
            style={{ top: (move.to + Number(move.to > move.from)) * rowHeight }}
            ref={(marker) => void (move.byKeys && marker?.scrollIntoView({ block: 'nearest' }))}
          >
            <span className="truncate">
              {move.name}: place {move.to + 1} of {count}
            </span>
          </div>
        )}
      </div>
    ),
  };
}
