import { EDITABLE_FIELDS, sameData } from '@ledgerline/domain';
import type { FileContent, Metadata } from '@ledgerline/domain';
import { TagWriteRefusal } from './splice';

/** A length that is estimated from the file's size moves a little with its tags. */
const DURATION_TOLERANCE = 0.01;

function sameAudio(before: FileContent, after: FileContent): boolean {
  const [was = 0, is = 0] = [before.tags.durationMs, after.tags.durationMs];
  return (
    before.fingerprint === after.fingerprint &&
    sameData({ ...before.audio, bitrate: 0 }, { ...after.audio, bitrate: 0 }) &&
    Math.abs(is - was) <= was * DURATION_TOLERANCE
  );
}

/** Refuses a copy unless it reads as the original does, but for `changes`. */
export function checkCopy(before: FileContent, after: FileContent, changes: Partial<Metadata>): void {
  if (!sameAudio(before, after)) {
    throw new TagWriteRefusal('its audio or cover would not stay the same. Edit it with another tagger');
  }
  for (const field of EDITABLE_FIELDS) {
    const [edit, found] = [changes[field], after.tags[field] ?? null];
    if (found === (edit === undefined ? (before.tags[field] ?? null) : edit)) continue;
    const shown = typeof found === 'string' ? JSON.stringify(found.slice(0, 40)) : (found ?? 'blank');
    const advice = edit === undefined ? 'Edit it with another tagger' : 'Change that edit';
    throw new TagWriteRefusal(`its ${field} would read back as ${shown}. ${advice}`);
  }
}
