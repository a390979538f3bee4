import { splitAssignment, type Preset } from '@ledgerline/domain';
import {
  deletePreset,
  exportPresets,
  getPreset,
  importPresets,
  listPresets,
  openPresetFile,
  renamePreset,
  savePreset,
} from '@ledgerline/transfer';
import { action } from '../command-context';
import { table } from '../terminal/table';
import { assignments, labelled, readable } from './describe';

export interface PresetFlags {
  meta?: string[];
  replace?: boolean;
  force?: boolean;
}

export const list = action(async ({ library, answer }, element: string | undefined) => {
  await answer(readable(await listPresets(library, element)), presetTable);
});

export const show = action(async ({ library, answer }, element: string, name: string) => {
  await answer(await getPreset(library, element, name), presetLines);
});

export const save = action(
  async (
    { library, caller, answer },
    element: string,
    name: string,
    settings: string[],
    { meta = [], replace }: PresetFlags,
  ) => {
    const change = { settings: changesIn(settings), meta: changesIn(meta), replace };
    await answer(await savePreset(library, caller, element, name, change), presetLines);
  },
);

export const rename = action(
  async ({ library, caller, answer }, element: string, name: string, newName: string, flags: PresetFlags) => {
    await answer(await renamePreset(library, caller, element, name, newName, flags), presetLines);
  },
);

export const remove = action(async ({ library, caller, answer }, element: string, name: string) => {
  await deletePreset(library, caller, element, name);
  await answer({ deleted: name }, () => [`Deleted the preset ${name}.`]);
});

export const importFile = action(async ({ library, caller, answer }, path: string, flags: PresetFlags) => {
  await answer(await importPresets(library, caller, await openPresetFile(path), flags), presetTable);
});

export const printFile = action(async ({ library, answer }, element: string) => {
  await answer({ text: await exportPresets(library, element) }, ({ text }) => text.trimEnd().split('\n'));
});

function changesIn(typed: readonly string[]): Record<string, string | null> {
  return Object.fromEntries(typed.map(splitAssignment).map(([name, value]) => [name, value || null]));
}

function presetTable(presets: readonly Preset[]): string[] {
  return table(
    ['ELEMENT', 'PRESET', 'LAYER', 'COMMENT'],
    presets.map(({ element, name, layer, meta }) => [element, name, layer, meta['comment'] ?? null]),
  );
}

function presetLines({ element, name, layer, settings, values, meta, ignored }: Preset): string[] {
  const defaults = Object.entries(values).filter(([key]) => !Object.hasOwn(settings, key));
  return labelled({
    Preset: name,
    Element: element,
    Layer: layer,
    ...meta,
    Sets: assignments(settings),
    Leaves: assignments(Object.fromEntries(defaults)),
    Ignored: ignored.join(' '),
  });
}
