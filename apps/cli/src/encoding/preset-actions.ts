import { splitAssignment } from '@ledgerline/domain';
import type { Preset } from '@ledgerline/domain';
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
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { table } from '../terminal/table';
import { assignments, labelled, readable } from './describe';

export interface PresetFlags {
  meta?: string[];
  replace?: boolean;
  force?: boolean;
}

export function list(command: Command, element: string | undefined): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    await answer(readable(await listPresets(library, element)), presetTable);
  });
}

export function show(command: Command, element: string, name: string): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    await answer(await getPreset(library, element, name), presetLines);
  });
}

export function save(
  command: Command,
  element: string,
  name: string,
  settings: string[],
  { meta = [], replace }: PresetFlags,
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const change = { settings: changesIn(settings), meta: changesIn(meta), replace };
    await answer(await savePreset(library, caller, element, name, change), presetLines);
  });
}

export function rename(
  command: Command,
  element: string,
  name: string,
  newName: string,
  flags: PresetFlags,
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await renamePreset(library, caller, element, name, newName, flags), presetLines);
  });
}

export function remove(command: Command, element: string, name: string): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await deletePreset(library, caller, element, name);
    await answer({ deleted: name }, () => [`Deleted the preset ${name}.`]);
  });
}

export function importFile(command: Command, path: string, flags: PresetFlags): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await importPresets(library, caller, await openPresetFile(path), flags), presetTable);
  });
}

export function printFile(command: Command, element: string): Promise<void> {
  return withLibrary(command, async ({ library, answer }) => {
    await answer({ text: await exportPresets(library, element) }, ({ text }) => text.trimEnd().split('\n'));
  });
}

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
