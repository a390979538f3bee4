import { counted } from '@ledgerline/domain';
import { Podcast as PodcastIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item } from '../api/routes';
import { pathTo } from '../lists/address';
import { titleOf } from '../lists/listed-track';
import { Tile } from '../lists/tile';
import { Cover } from '../ui/cover';

export function PodcastTile({ podcast }: { podcast: Item<'/api/podcasts'> }): ReactNode {
  return (
    <Tile
      href={pathTo.podcast(podcast.id)}
      title={titleOf(podcast)}
      caption={podcast.error ? 'The last refresh failed' : counted(podcast.episodes, 'episode')}
      cover={<Cover name={titleOf(podcast)} icon={PodcastIcon} />}
    />
  );
}
