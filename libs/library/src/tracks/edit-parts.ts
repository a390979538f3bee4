import { decidePassedEdit, trackIdOf, type Origin, type Recorded } from '@ledgerline/domain';
import { partIdsOf, type Transaction } from '@ledgerline/store';
import { changeTracks } from './change-tracks';

/** No list shows a divided file, but its id and its row in the Sheet still reach it. Its parts get such edits. */
export async function passEditsToParts(
  tx: Transaction,
  origin: Origin,
  events: readonly Recorded[],
): Promise<void> {
  const edits = events.filter((event) => event.type === 'MetadataEdited');
  const partsOf = await partIdsOf(tx, edits.map(trackIdOf));
  for (const edit of edits) {
    const partIds = partsOf.get(trackIdOf(edit));
    if (partIds)
      await changeTracks(tx, origin, partIds, (part) => (part ? decidePassedEdit(part, edit.data) : []));
  }
}
