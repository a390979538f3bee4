import { join } from 'node:path';
import { chunks, derivedId, newBatch, newId, trackStream, type StreamChange } from '@ledgerline/domain';
import { appendEvents, loadTracks, Store } from '@ledgerline/store';
import { startPostgres, tempFolder } from '@ledgerline/testing';
import { generateTracks } from './generated-tracks';
import { report, timeCommand } from './measure';

const TRACKS = 100_000;
const DOUBLES = 5000;

/** Half have the same audio as their original, and half only the same tags. */
async function addDoubles(store: Store): Promise<void> {
  const ids = Array.from({ length: DOUBLES }, (_, index) => derivedId('track', String(index)));
  for (const some of chunks(ids, 1000)) {
    const originals = [...(await loadTracks(store, some)).values()];
    const changes = originals.map(({ place, content, guesses }, index): StreamChange => {
      const data = {
        place: { ...place, path: `Copies/${place.path}` },
        content: content && index % 2 === 0 ? { ...content, fingerprint: newId() } : content,
        guesses,
      };
      return { stream: trackStream(newId()), expectedVersion: 0, events: [{ type: 'TrackAdded', data }] };
    });
    await store.write((tx) => appendEvents(tx, newBatch('scanner'), changes));
  }
}

async function measure(name: string, url: string): Promise<void> {
  console.log(`Upkeep of ${TRACKS} tracks, ${DOUBLES} of them doubles, on ${name}`);
  const store = await Store.open(url);
  await generateTracks(store, TRACKS - DOUBLES);
  await addDoubles(store);
  await store.close();

  const folder = tempFolder();
  const commands = {
    duplicates: ['duplicates'],
    'export as JSON Lines': ['export', join(folder, 'library.jsonl')],
    'export as CSV': ['export', join(folder, 'library.csv')],
    'bulk edit of 10,000 tracks': ['bulk-edit', 'limit:10000', '--set', 'comment=Checked'],
  };
  for (const [label, args] of Object.entries(commands)) {
    const { seconds, peakMiB } = await timeCommand(args, { LEDGERLINE_DATA: folder, DATABASE_URL: url });
    report(label, seconds, 's');
    report(`${label}, peak memory`, peakMiB, 'MiB');
  }
}

await measure('SQLite', `file:${join(tempFolder(), 'library.db')}`);
const postgres = await startPostgres();
try {
  await measure('Postgres', await postgres.newUrl());
} finally {
  await postgres.stop();
}
