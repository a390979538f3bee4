import { fieldsOf } from '@ledgerline/domain';
import type { HistoryEntry } from '@ledgerline/library';

export function describeEntry(entry: HistoryEntry): string[] {
  const heading = `${entry.at.replace(/\.\d+Z$/, 'Z')}  ${entry.type} by ${entry.actor}  (batch ${entry.batch})`;
  return [heading, ...details(entry).map((line) => `    ${line}`)];
}

function details(entry: HistoryEntry): string[] {
  switch (entry.type) {
    case 'TrackAdded':
      return [entry.data.place.path];
    case 'TrackMoved':
      return [`${entry.data.from.path} -> ${entry.data.to.path}`];
    case 'TrackFileChanged':
      return entry.data.superseded.map((field) => `the file's new ${field} replaces an edit`);
    case 'MetadataEdited': {
      const { previous, changes } = entry.data;
      return fieldsOf(changes).map(
        (field) => `${field}: ${JSON.stringify(previous[field])} -> ${JSON.stringify(changes[field])}`,
      );
    }
    case 'KeywordsChanged':
      return [
        ...entry.data.removed.map((word) => `- ${word}`),
        ...entry.data.added.map((word) => `+ ${word}`),
      ];
    case 'RatingChanged':
      return [`rating: ${entry.data.rating ?? 'none'}`];
    case 'StarChanged':
      return [entry.data.starredAt === null ? 'star taken off' : 'starred'];
    case 'PlayRecorded':
      return [`played at ${entry.data.playedAt}`];
    case 'PlaysImported':
      return [`plays elsewhere: ${entry.data.count}`];
    case 'SheetConflictFound':
      return [`${entry.data.field}: the Sheet had ${JSON.stringify(entry.data.sheetValue)}`];
    default:
      return [];
  }
}
