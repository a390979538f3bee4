import { Play } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useIsPhone } from '../ui/browser';
import { IconButton } from '../ui/button';
import { classes } from '../ui/format';
import { Section } from '../ui/page';
import { VirtualList, WhenListed, type ListProps } from './virtual-list';

export interface TileProps {
  href: string;
  title: string;
  caption: ReactNode;
  cover: ReactNode;
  centred?: boolean;
  onPlay?: () => void;
}

export function Tile({ href, title, caption, cover, centred, onPlay }: TileProps): ReactNode {
  return (
    <div className={classes('tile', centred && 'tile-centred')}>
      <div className="tile-art">
        {cover}
        {onPlay && (
          <IconButton
            variant="primary"
            className="tile-play"
            icon={Play}
            label={`Play ${title}`}
            onClick={onPlay}
          />
        )}
      </div>
      <Link href={href} className="tile-title truncate" title={title}>
        {title}
      </Link>
      <div className="muted small truncate">{caption}</div>
    </div>
  );
}

export interface TileRowProps {
  title: string;
  /** Where the rest are. */
  more?: string;
  children: ReactNode[] | undefined;
}

/** One row of tiles, which scrolls sideways. Without any it is not shown. */
export function TileRow({ title, more, children }: TileRowProps): ReactNode {
  if (!children?.length) return null;
  return (
    <Section title={title} actions={more && <SeeAll href={more} what={title} />}>
      <div className="tile-row">{children}</div>
    </Section>
  );
}

export function SeeAll({ href, what }: { href: string; what: string }): ReactNode {
  return (
    <Link href={href} className="button button-ghost button-small" aria-label={`See all: ${what}`}>
      See all
    </Link>
  );
}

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
