import { TRACK_FIELDS } from '../tracks/track-fields';
import type { DeviceEvent } from '../devices/device';
import type { SheetEvent } from '../sheet/sheet-events';
import type { SourceEvent } from '../sources/source';
import { counted } from '../text';
import type { EventDescription, StreamDescription } from './event';

export const SOURCE_EVENTS: StreamDescription<SourceEvent> = {
  audience: ({ data }) => ({ sourceId: data.id }),
  types: {
    SourceAdded: setupChange('added', 'source'),
    SourceChanged: setupChange('changed', 'source'),
    SourceRemoved: setupChange('removed', 'source'),
  },
};

export const DEVICE_EVENTS: StreamDescription<DeviceEvent> = {
  audience: () => ({ role: 'admin' }),
  types: {
    DeviceAdded: setupChange('added', 'device'),
    DeviceChanged: setupChange('changed', 'device'),
    DeviceRemoved: setupChange('removed', 'device'),
  },
};

const SIDES = { sheet: 'Sheet', library: 'library' };

export const SHEET_EVENTS: StreamDescription<SheetEvent> = {
  audience: () => ({ role: 'editor' }),
  types: {
    SheetLinked: { sentence: () => 'linked the Sheet', undo: 'opposite-action' },
    SheetUnlinked: { sentence: () => 'unlinked the Sheet', undo: 'opposite-action' },
    SheetConflictFound: {
      sentence: (_, { count }) => `found ${counted(count, 'conflict')}`,
      headline: ({ field, sheetValue }) =>
        `The Sheet had another ${TRACK_FIELDS[field].label.toLowerCase()}: ${sheetValue ?? ''}`,
      details: ({ field, sheetValue }) => [`${field}: the Sheet had ${JSON.stringify(sheetValue)}`],
      undo: 'fact',
    },
    SheetConflictResolved: {
      sentence: ({ kept }, { count }) =>
        `resolved ${counted(count, 'conflict')} in favour of the ${SIDES[kept]}`,
      headline: ({ kept }) => `The value of the ${SIDES[kept]} was kept`,
      undo: 'final',
    },
    SheetRowRemoved: {
      sentence: (_, { count }) => `removed ${counted(count, 'row')} from the Sheet`,
      undo: 'opposite-action',
    },
    SheetRowRestored: {
      sentence: (_, { count }) => `put ${counted(count, 'row')} back on the Sheet`,
      undo: 'opposite-action',
    },
  },
};

function setupChange<Data extends { name: string }>(
  verb: string,
  noun: string,
): EventDescription<Data, never> {
  return { sentence: ({ name }, { named }) => `${verb} ${named(noun, name)}`, undo: 'opposite-action' };
}
