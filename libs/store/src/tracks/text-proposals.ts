import type { AllowedSources, TextRepair, TrackState } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database, Transaction } from '../database/database';
import { listOf, sql, upsertRows } from '../database/sql';
import { selectTracks } from './load-tracks';

/** One that was applied is offered again if that is undone. One that was dismissed never is. */
export type ProposalState = 'open' | 'applied' | 'dismissed';

export interface TextProposal {
  trackId: string;
  state: ProposalState;
  repairs: TextRepair[];
}

/** By track id. */
export async function loadTextProposals(
  db: Database,
  trackIds: readonly string[],
): Promise<Map<string, TextProposal>> {
  const rows = await db.fast.query<{ track_id: string; state: ProposalState; repairs: string }>`
    SELECT track_id, state, repairs FROM text_proposals WHERE track_id IN ${listOf(db, trackIds)}`;
  return new Map(
    rows.map(({ track_id: trackId, state, repairs }) => [
      trackId,
      { trackId, state, repairs: JSON.parse(repairs) as TextRepair[] },
    ]),
  );
}

/** The present tracks that have a proposal in one of these states, by path. */
export async function tracksWithProposals(
  db: Database,
  states: readonly ProposalState[],
  allowed: AllowedSources,
  most = Number.MAX_SAFE_INTEGER,
): Promise<{ track: TrackState; repairs: TextRepair[] }[]> {
  const rows = await db.fast.query<{ track: string; repairs: string }>`
    SELECT tracks.state AS track, repairs FROM text_proposals JOIN tracks ON tracks.id = track_id
    WHERE text_proposals.state IN ${listOf(db, states)} AND status = 'present' AND ${trackAccessSql(allowed)}
    ORDER BY source_id || path, tracks.id LIMIT ${most}`;
  return rows.map((row) => ({
    track: JSON.parse(row.track) as TrackState,
    repairs: JSON.parse(row.repairs) as TextRepair[],
  }));
}

/** One without repairs is dropped. */
export async function saveTextProposals(tx: Transaction, proposals: readonly TextProposal[]): Promise<void> {
  const dropped = proposals.filter(({ repairs }) => repairs.length === 0).map(({ trackId }) => trackId);
  await tx.fast.execute`DELETE FROM text_proposals WHERE track_id IN ${listOf(tx, dropped)}`;
  const rows = proposals
    .filter(({ repairs }) => repairs.length > 0)
    .map(({ trackId, state, repairs }) => ({ track_id: trackId, state, repairs: JSON.stringify(repairs) }));
  await upsertRows(tx, 'text_proposals', ['track_id'], rows);
}

export async function settleTextProposals(
  tx: Transaction,
  trackIds: readonly string[],
  state: ProposalState,
): Promise<void> {
  await tx.fast.execute`UPDATE text_proposals SET state = ${state} WHERE track_id IN ${listOf(tx, trackIds)}`;
}

/** The first present tracks that lie directly in a folder. `0` is the character after `/`. */
export function someTracksIn(
  db: Database,
  sourceId: string,
  folder: string,
  most: number,
): Promise<TrackState[]> {
  const under = folder === '' ? sql`true` : sql`path > ${`${folder}/`} AND path < ${`${folder}0`}`;
  const deeper = `%/${'%/'.repeat(folder === '' ? 0 : folder.split('/').length)}%`;
  return selectTracks(
    db,
    sql`source_id = ${sourceId} AND ${under} AND path NOT LIKE ${deeper} AND status = 'present' ORDER BY path LIMIT ${most}`,
  );
}
