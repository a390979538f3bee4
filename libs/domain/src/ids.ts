import { hash, randomUUID } from 'node:crypto';

const ID_LENGTH = 20;

/** Ids are hexadecimal, so none can be taken for a command-line flag. */
export function newId(): string {
  const digits = randomUUID().replaceAll('-', '');
  return digits.slice(0, ID_LENGTH / 2) + digits.slice(-ID_LENGTH / 2);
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
