import type { PlaySource } from '@ledgerline/domain';
import { Play, Shuffle } from 'lucide-react';
import type { ReactNode } from 'react';
import { usePlayer } from '../player/use-player';
import { Button } from '../ui/button';

export function PlayButtons({ source, disabled }: { source: PlaySource; disabled?: boolean }): ReactNode {
  const player = usePlayer();
  return (
    <>
      <Button
        variant="primary"
        className="play-all"
        icon={Play}
        disabled={disabled}
        onClick={() => player.play(source)}
      >
        Play
      </Button>
      <Button icon={Shuffle} disabled={disabled} onClick={() => player.shuffle(source)}>
        Shuffle
      </Button>
    </>
  );
}
