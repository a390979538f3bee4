import { driveTrackId, groupBy, isTrackEvent, TRACK_HEADER, trackIdOf } from '@ledgerline/domain';
import type { CellValue } from '@ledgerline/domain';
import type { Household } from './household.fixture';
import { OWN_COLUMN, SYNCED_COLUMNS, type People } from './simulation-people.fixture';

/** What does not hold after the faults have stopped and two syncs have run. */
export async function brokenPromises(home: Household, people: People): Promise<string[]> {
  const broken = (await home.isAtRest()) ? [] : ['A third sync still changed something.'];
  const rows: Record<string, CellValue>[] = [];
  for (const { tab } of people.folders) {
    const grid = tab.rows();
    const header = grid.find((cells) => cells.includes('drive_id')) ?? [];
    people.story.push(...grid.map((cells) => JSON.stringify(cells)));
    if ([...TRACK_HEADER, OWN_COLUMN].some((name) => !header.includes(name)))
      broken.push(`${tab.title} lost a header.`);
    for (const cells of grid.filter((other) => other !== header && other.length > 0)) {
      rows.push(Object.fromEntries(cells.map((cell, column) => [String(header[column] ?? column), cell])));
    }
  }

  const rowsByKey = groupBy(rows, (row) => row['drive_id'] ?? '');
  for (const [key, copies] of rowsByKey)
    if (copies.length > 1) broken.push(`${key} has ${copies.length} rows.`);
  for (const row of rows) {
    for (const [column, cell] of Object.entries(row)) {
      const value = people.values.get(cell);
      if (value && (value.key !== row['drive_id'] || value.column !== column)) {
        broken.push(`"${cell}" stays in the ${column} of ${row['drive_id']}.`);
      }
    }
  }

  for (const track of await home.tracks()) {
    for (const column of SYNCED_COLUMNS) {
      const [cell, held] = [rowsByKey.get(track.driveId ?? '')?.[0]?.[column] || null, track[column]];
      const isGuess = column === 'title' && held === track.driveId;
      if (cell !== held && !isGuess)
        broken.push(`${track.driveId} has ${column} "${held}", and its cell "${cell}".`);
      const lastWord = people.lastWords.get(`${track.driveId} ${column}`);
      if (lastWord !== undefined && held !== lastWord)
        broken.push(`The edit "${lastWord}" of ${track.driveId} was undone.`);
    }
  }

  const kept = new Set<unknown>(rows.flatMap((row) => Object.values(row)));
  for (const event of await home.events()) {
    JSON.stringify(event.data, (_, part: unknown) => kept.add(part) && part);
    if (!isTrackEvent(event) || event.type !== 'MetadataEdited') continue;
    for (const [field, cell] of Object.entries(event.data.changes)) {
      const value = people.values.get(cell ?? '');
      if (value && (driveTrackId(value.key) !== trackIdOf(event) || value.column !== field)) {
        broken.push(`"${cell}" was taken as an edit of another ${field}.`);
      }
    }
  }
  for (const [cell, { wasRead, wasDiscarded }] of people.values) {
    if (wasRead && !wasDiscarded && !kept.has(cell)) broken.push(`"${cell}" was read, and is nowhere now.`);
  }
  return broken;
}
