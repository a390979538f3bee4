import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useLayoutEffect, useMemo, useRef, useState, type ReactNode, type RefObject } from 'react';
import { ErrorState } from '../api/loaded';
import { classes } from '../ui/format';
import { Loading } from '../ui/states';
import type { Rows } from './rows';

export interface ListProps<Item> {
  label: string;
  rows: Rows<Item>;
  /** Keeps a row's focus and state when it moves. By default it is the index. */
  keyOf?: (item: Item) => string | number;
  children: (item: Item, index: number) => ReactNode;
}

export interface VirtualListProps<Item> extends ListProps<Item> {
  /** In pixels. A function must keep its identity until a height changes. */
  height: number | ((index: number) => number);
  /** Items side by side, for a grid. */
  columns?: number;
  /** An index that stays rendered wherever the list is scrolled to. */
  pinned?: number;
  className?: string;
}

const OVERSCAN_ITEMS = 10;

/** The page, unless the list is in a pane of its own. */
export function scrollerOf(element: Element | null): HTMLElement | null {
  return element?.closest('[data-scrolls]') ?? null;
}

/** How far down its scroller an element starts, which changes as whatever is above it loads. */
function useOffset(ref: RefObject<HTMLElement | null>): number {
  const [offset, setOffset] = useState(0);
  useLayoutEffect(() => {
    const [element, scroller] = [ref.current, scrollerOf(ref.current)];
    if (!element || !scroller) return undefined;
    const observer = new ResizeObserver(() =>
      setOffset(
        Math.round(
          element.getBoundingClientRect().top - scroller.getBoundingClientRect().top + scroller.scrollTop,
        ),
      ),
    );
    [scroller, ...scroller.children].forEach((watched) => observer.observe(watched));
    return () => observer.disconnect();
  }, [ref]);
  return offset;
}

/** Scrolling renders the rows that come into view, and not again those that stay. */
function Content<Item>({
  item,
  index,
  render,
}: {
  item: Item;
  index: number;
  render: ListProps<Item>['children'];
}): ReactNode {
  return useMemo(() => render(item, index), [render, item, index]);
}

/** Renders only the items in view, however long the list. */
export function VirtualList<Item>(props: VirtualListProps<Item>): ReactNode {
  const { label, rows, keyOf, height, columns = 1, pinned, className, children } = props;
  const { count = 0, show } = rows;
  const ref = useRef<HTMLUListElement>(null);
  const scrollMargin = useOffset(ref);
  const virtualizer = useVirtualizer({
    count: Math.ceil(count / columns),
    getScrollElement: () => scrollerOf(ref.current),
    initialOffset: () => document.querySelector('main')?.scrollTop ?? 0,
    // The virtualizer would otherwise scroll the page, which it shares, when it mounts.
    scrollToFn: () => undefined,
    estimateSize: typeof height === 'number' ? () => height : height,
    overscan: Math.ceil(OVERSCAN_ITEMS / columns),
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), pinned ?? range.startIndex])].sort((a, b) => a - b),
    scrollMargin,
  });
  useLayoutEffect(() => virtualizer.measure(), [virtualizer, height]);

  const lines = virtualizer.getVirtualItems();
  const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
  const first = Math.max(0, startIndex * columns - 2 * OVERSCAN_ITEMS);
  const last = Math.max(first, Math.min(count - 1, (endIndex + 1) * columns + 2 * OVERSCAN_ITEMS));
  useEffect(() => show?.(first, last), [show, first, last]);

  const keys = new Set<string | number>();
  const cell = (index: number, top: number, size: number): ReactNode => {
    const item = rows.at(index);
    // Two pages that were fetched either side of a change can both hold an item.
    const wanted = item !== undefined && keyOf ? keyOf(item) : `#${index}`;
    const key = keys.has(wanted) ? `#${index}` : wanted;
    keys.add(key);
    const style = {
      top,
      height: size,
      left: `${((index % columns) * 100) / columns}%`,
      width: `${100 / columns}%`,
    };
    return (
      <li key={key} style={style} aria-posinset={index + 1} aria-setsize={count}>
        {item === undefined ? (
          <div className="placeholder" />
        ) : (
          <Content item={item} index={index} render={children} />
        )}
      </li>
    );
  };
  return (
    <ul
      ref={ref}
      className={classes('virtual', className)}
      aria-label={label}
      style={{ height: virtualizer.getTotalSize() }}
    >
      {lines.flatMap((line) =>
        Array.from({ length: Math.min(columns, count - line.index * columns) }, (_, column) =>
          cell(line.index * columns + column, line.start - scrollMargin, line.size),
        ),
      )}
    </ul>
  );
}

export interface WhenListedProps {
  rows: Rows<unknown>;
  empty: ReactNode;
  children: ReactNode;
}

/** Shows a list once it has rows, and until then that it is loading, has failed or is empty. */
export function WhenListed({ rows, empty, children }: WhenListedProps): ReactNode {
  if (rows.error) return <ErrorState error={rows.error} retry={rows.retry} />;
  if (rows.count === undefined) return <Loading />;
  return rows.count === 0 ? empty : children;
}
