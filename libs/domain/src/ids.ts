import { hash, randomUUID } from 'node:crypto';

const ID_LENGTH = 20;
const [IDS_PER_RUN, SHARED_DIGITS] = [256, 4];

/** Ids are hexadecimal, so none can be taken for a command-line flag. */
export function newId(): string {
  const digits = randomUUID().replaceAll('-', '');
  return digits.slice(0, ID_LENGTH / 2) + digits.slice(-ID_LENGTH / 2);
}

/**
 * Gives new ids in runs that begin alike. Rows that are added together then share a few pages of each index,
 * where wholly random ids would change a page each.
 */
export function neighbouringIds(): () => string {
  let [count, start] = [0, ''];
  return () => {
    const id = newId();
    if (count++ % IDS_PER_RUN === 0) start = id.slice(0, SHARED_DIGITS);
    return start + id.slice(SHARED_DIGITS);
  };
}

/** The same parts give the same id in every process and installation. */
export function derivedId(...parts: string[]): string {
  return hash('sha256', parts.join('\0')).slice(0, ID_LENGTH);
}

export function driveTrackId(driveId: string): string {
  return derivedId('drive-track', driveId);
}

export function driveSourceId(folderId: string): string {
  return derivedId('drive-source', folderId);
}
