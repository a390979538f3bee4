import type { EditableField } from '@ledgerline/domain';

export type TagKind = 'id3' | 'mp4' | 'ape' | 'vorbis' | 'riff';

export interface Numbering {
  number: EditableField;
  total: EditableField;
  /** The kinds of tag that keep both in one item, as in `3/12`. Any kind is read that way. */
  joinedIn: readonly TagKind[];
}

export const NUMBERINGS: readonly Numbering[] = [
  { number: 'trackNumber', total: 'trackTotal', joinedIn: ['id3', 'mp4', 'ape'] },
  { number: 'discNumber', total: 'discTotal', joinedIn: ['id3', 'mp4', 'ape'] },
  { number: 'movementNumber', total: 'movementTotal', joinedIn: ['id3'] },
];

/** The total in `3/12` or `3 of 12`. */
export function totalIn(text: string): number | undefined {
  return Number(/(?:\/|of) *(\d{1,5})\b/.exec(text.slice(0, 32))?.[1]) || undefined;
}
