import type { CodecElement } from '../elements/element';
import { parseKeyFile, type KeyFile, type KeyGroup } from '../key-file';
import { presetTypeName, type EncodingLayer } from './presets';
import { SHIPPED_PRESETS } from './shipped-presets';

const HEADER = '_presets_';

/** One `.prs` file. */
export interface PresetFile {
  layer: EncodingLayer;
  file: KeyFile;
}

export type VisiblePresets = Map<string, { layer: EncodingLayer; keys: KeyGroup }>;

/** The name of the element type that a `.prs` file is for. */
export function presetFileOwner(file: KeyFile): string | undefined {
  return file.get(HEADER)?.get('element-name');
}

export function presetsIn(file: KeyFile): [name: string, keys: KeyGroup][] {
  return [...file].filter(([name]) => name !== HEADER);
}

/** By default it is older than any other file, and so hides none. */
export function newPresetFile(element: CodecElement, version = '0.0.0'): KeyFile {
  return parseKeyFile(`[${HEADER}]\nelement-name=${presetTypeName(element)}\nversion=${version}`);
}

/** Positive when the first file has the higher version. */
export function comparePresetVersions(left: KeyFile, right: KeyFile): number {
  const partsOf = (file: KeyFile): number[] => {
    const parts = (file.get(HEADER)?.get('version') ?? '').split('.');
    return [0, 1, 2, 3].map((at) => parseInt(parts[at] ?? '', 10) || 0);
  };
  const other = partsOf(right);
  return partsOf(left).reduce((order, part, at) => order || part - (other[at] ?? 0), 0);
}

/**
 * Merges preset files, given from the lowest priority, and sorts by name in byte order. A file hides those before
 * it unless they have a higher version. The shipped presets have the lowest priority, but are never hidden.
 */
export function visiblePresets(element: CodecElement, files: readonly PresetFile[]): VisiblePresets {
  let shown: PresetFile[] = [];
  for (const next of files.filter(({ file }) => presetFileOwner(file) === presetTypeName(element)))
    shown = shown[0] && comparePresetVersions(shown[0].file, next.file) > 0 ? [...shown, next] : [next];
  const shipped: PresetFile = { layer: 'shipped', file: parseKeyFile(SHIPPED_PRESETS[element.name] ?? '') };
  const byName = new Map(
    [shipped, ...shown].flatMap(({ layer, file }) =>
      presetsIn(file).map(([name, keys]) => [name, { layer, keys }]),
    ),
  );
  return new Map([...byName].sort(([a], [b]) => (a < b ? -1 : 1)));
}
