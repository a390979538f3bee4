import { activityProjection } from '../dashboard/activity';
import { deviceProjection } from '../devices/devices';
import { listeningProjection } from '../listening/listening';
import { playProjection } from '../listening/plays';
import { playlistProjection } from '../playlists/playlists';
import { conflictProjection, removedRowProjection } from '../sheet/open-items';
import { sourceProjection } from '../sources/sources';
import { facetProjection } from '../tracks/facet-projection';
import { trackProjection } from '../tracks/track-projection';
import type { Projection } from './projection';

export const PROJECTIONS: readonly Projection[] = [
  sourceProjection,
  deviceProjection,
  // It reads the tracks as they were, so it comes before them.
  facetProjection,
  trackProjection,
  conflictProjection,
  removedRowProjection,
  listeningProjection,
  playProjection,
  playlistProjection,
  activityProjection,
];

export const READ_MODEL_TABLES = PROJECTIONS.flatMap(({ table, derivedTables = [] }) => [
  table,
  ...derivedTables,
]);
