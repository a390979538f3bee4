import { Check } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Track } from '../api/generated/openapi';
import { Button } from '../ui/button';
import { MenuPopup } from '../ui/menu';
import { SPEEDS } from './preferences';
import { update, usePlayerState } from './store';
import { isSpoken } from './tracks';

/** Shows only for what is spoken. */
export function SpeedButton({ track }: { track: Track | null | undefined }): ReactNode {
  const chosen = usePlayerState(({ speed }) => speed);
  const [anchor, setAnchor] = useState<DOMRect | null>(null);
  if (!isSpoken(track)) return null;
  const items = SPEEDS.map((speed) => ({
    label: `${speed}×`,
    icon: speed === chosen ? Check : undefined,
    onSelect: () => update(() => ({ speed })),
  }));
  return (
    <>
      <Button
        variant="ghost"
        className="player-speed"
        aria-label={`Speed: ${chosen}×`}
        aria-haspopup="menu"
        aria-expanded={anchor !== null}
        onClick={(event) => setAnchor(event.currentTarget.getBoundingClientRect())}
      >
        {chosen}×
      </Button>
      {anchor && (
        <MenuPopup
          label="Speed"
          title="Speed"
          items={items}
          anchor={anchor}
          onClose={() => setAnchor(null)}
        />
      )}
    </>
  );
}
