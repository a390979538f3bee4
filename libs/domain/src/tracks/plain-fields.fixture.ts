import type { TrackField } from './field-row';
import { TRACK_FIELDS } from './track-fields';

/** A plain field of each type, with each way of naming a tag. */
const ROWS: Record<string, TrackField> = {
  sampleName: { type: 'text', label: 'Name', tags: { vorbis: 'SAMPLENAME', id3: 'TOPE', mp4: '©ope' } },
  sampleList: {
    type: 'text',
    label: 'List',
    isList: true,
    plural: 'sampleLists',
    tags: { vorbis: 'SAMPLE_LIST', id3: 'TXXX:Sample List' },
  },
  sampleCount: {
    type: 'number',
    label: 'Count',
    min: 0,
    max: 999,
    tags: { vorbis: 'SAMPLECOUNT', mp4: '©cnt' },
  },
  sampleFlag: { type: 'flag', label: 'Flag', tags: { vorbis: 'SAMPLEFLAG' } },
};

/** Call it before the rest of the domain is loaded, which derives its lists from the table once. */
export function addPlainFields(): void {
  Object.assign(TRACK_FIELDS, ROWS);
}
