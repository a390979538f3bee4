import { formatClock, listed, quoted } from '../text';
import type { FieldValue } from '../tracks/metadata';

/** A value as a person would say it; null for a blank. */
export function shownInConflict(field: string, value: FieldValue): string | null {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (field === 'durationMs' && typeof value === 'number') return formatClock(value);
  return value === null ? null : String(value);
}

export function describeLeftOutFolders(names: readonly string[]): string {
  return `Local folders are left out of the Sheet, so it has no rows for ${listed(names.map(quoted))}.`;
}
