import { Music, type LucideIcon } from 'lucide-react';
import { useState, type CSSProperties, type ReactNode } from 'react';
import { classes } from './format';

export interface CoverProps {
  /** From `coverUrl`. */
  src?: string | null;
  /** Gives what has no picture a colour of its own. */
  name: string;
  /** In pixels. Without it, the cover fills the width that it is given. */
  size?: number;
  icon?: LucideIcon;
  round?: boolean;
}

export function hueOf(name: string): CSSProperties {
  const hue = [...name].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 7);
  return { '--hue': hue } as CSSProperties;
}

export function Cover({ src, name, size, icon: Icon = Music, round }: CoverProps): ReactNode {
  const [failed, setFailed] = useState<string | null>(null);
  return (
    <span className={classes('cover', round && 'cover-round')} style={{ ...hueOf(name), width: size }}>
      <Icon />
      {src && src !== failed && (
        <img
          key={src}
          src={src}
          alt=""
          loading="lazy"
          decoding="async"
          draggable={false}
          onError={() => setFailed(src)}
        />
      )}
    </span>
  );
}
