import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { IconButton } from '../ui/button';
import { classes } from '../ui/format';
import { Section } from '../ui/page';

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

export interface ShelfProps {
  title: string;
  /** Where the rest are. */
  more?: string;
  children: ReactNode[] | undefined;
}

/** One row of tiles, which scrolls sideways. Without any it is not shown. */
export function Shelf({ title, more, children }: ShelfProps): ReactNode {
  if (!children?.length) return null;
  return (
    <Section title={title} actions={more && <SeeAll href={more} what={title} />}>
      <div className="shelf">{children}</div>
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
