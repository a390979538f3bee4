/** What the history calls someone who was erased. */
export const ERASED_NAME = 'A former member';

/** Stands in the place of each event that was erased, alone in its stream. */
export type ErasedEvent = { type: 'EventErased'; data: { undoes?: never } };

export function erasedStream(position: string): string {
  return `erased:${position}`;
}
