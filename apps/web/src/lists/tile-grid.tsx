import { useLayoutEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { useIsPhone } from '../ui/hooks';
import { VirtualList, WhenListed } from './virtual-list';
import type { ListProps } from './virtual-list';

const NARROWEST = { phone: 150, desktop: 180 };
/** Two lines of text and the gap to the next row. */
const CAPTION_PX = 56;

/** Square tiles with captions, as many to a row as fit. */
export function TileGrid<Item>({ empty, ...list }: ListProps<Item> & { empty: ReactNode }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return undefined;
    setWidth(element.clientWidth);
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const columns = Math.max(2, Math.floor(width / NARROWEST[useIsPhone() ? 'phone' : 'desktop']));
  return (
    <div ref={ref} className="tile-grid">
      <WhenListed rows={list.rows} empty={empty}>
        {width > 0 && (
          <VirtualList {...list} columns={columns} height={Math.round(width / columns) + CAPTION_PX} />
        )}
      </WhenListed>
    </div>
  );
}
