import { listeningProjection } from '../listening/listening';
import { playProjection } from '../listening/plays';
import { playlistProjection } from '../playlists/playlists';
import { conflictProjection, removedRowProjection } from '../sheet/open-items';
import { sourceProjection } from '../sources/sources';
import { trackProjection } from '../tracks/track-projection';
import type { Projection } from './projection';

export const PROJECTIONS: readonly Projection[] = [
  sourceProjection,
  trackProjection,
  conflictProjection,
  removedRowProjection,
  listeningProjection,
  playProjection,
  playlistProjection,
];
