import {
  changePreset,
  checkSavedName,
  conflict,
  formatKeyFile,
  inMessage,
  newPresetFile,
  noSuchPreset,
  presetElementNamed,
  presetFileOwner,
  presetsIn,
  presetTypeName,
  visiblePresets,
} from '@ledgerline/domain';
import type {
  CodecElement,
  KeyFile,
  KeyGroup,
  Preset,
  PresetChange,
  VisiblePresets,
} from '@ledgerline/domain';
import { forAdmins, type Library } from '@ledgerline/library';
import { writeKeyFile } from '@ledgerline/media';
import { withLease } from '@ledgerline/store';
import { getPreset, ownerOfPresetFile, presetPath, readPresetFile, readPresetLayers } from './find-presets';

type Stored = Pick<Library, 'config' | 'store'>;

/** Starts from the preset of that name in any layer, unless `replace` is set. */
export const savePreset = forAdmins(
  async (
    library,
    _caller,
    elementName: string,
    name: string,
    { replace = false, ...change }: PresetChange & { replace?: boolean },
  ): Promise<Preset> => {
    const element = presetElementNamed(elementName);
    await editUserPresets(library, element, (own, visible) => {
      const before = visible.get(name)?.keys;
      if (!before) checkSavedName(name, 'preset');
      own.set(name, changePreset(element, replace ? undefined : before, change));
    });
    return getPreset(library, element.name, name);
  },
);

/** The first step of a renaming. */
export function copyOwnPreset(
  library: Stored,
  element: CodecElement,
  from: string,
  to: string,
  force: boolean,
): Promise<void> {
  return editUserPresets(library, element, (own, visible) => {
    const keys = takeOwn(element, from, own, visible);
    if (!force) checkFree(element, to, own);
    own.set(from, keys).set(checkSavedName(to, 'preset'), keys);
  });
}

export const deletePreset = forAdmins(
  async (library, _caller, elementName: string, name: string): Promise<void> => {
    const element = presetElementNamed(elementName);
    await editUserPresets(library, element, (own, visible) => void takeOwn(element, name, own, visible));
  },
);

/** Copies all presets of a `.prs` file to the user layer, or none. */
export const importPresets = forAdmins(
  async (library, _caller, file: KeyFile, { force = false }: { force?: boolean } = {}): Promise<Preset[]> => {
    const element = ownerOfPresetFile(file);
    await editUserPresets(library, element, (own) => {
      for (const [name, keys] of presetsIn(file)) {
        if (!force) checkFree(element, name, own);
        own.set(name, keys);
      }
    });
    return readPresetFile(file);
  },
);

/** One `.prs` file with an element's presets from all layers. */
export async function exportPresets(library: Pick<Library, 'config'>, elementName: string): Promise<string> {
  const element = presetElementNamed(elementName);
  const file = newPresetFile(element);
  for (const [name, { keys }] of visiblePresets(element, await readPresetLayers(library, element)))
    file.set(name, keys);
  return formatKeyFile(file);
}

function editUserPresets(
  library: Stored,
  element: CodecElement,
  edit: (own: KeyFile, visible: VisiblePresets) => void,
): Promise<void> {
  const path = presetPath(library.config.encoding.presets.user, element);
  return withLease(library.store, 'presets', {}, async () => {
    const files = await readPresetLayers(library, element);
    const visible = visiblePresets(element, files);
    const own = new Map(files.find(({ layer }) => layer === 'user')?.file ?? newPresetFile(element));
    if (presetFileOwner(own) !== presetTypeName(element))
      throw conflict(`${path} is not for ${element.name}. Move it away, then try again.`);
    edit(own, visible);
    // A new file hides an unversioned one in a lower layer, so it starts with that one's presets.
    const after = visiblePresets(element, [
      ...files.filter(({ layer }) => layer !== 'user'),
      { layer: 'user', file: own },
    ]);
    for (const [name, { layer, keys }] of visible)
      if (layer !== 'user' && !own.has(name) && after.get(name)?.layer !== layer) own.set(name, keys);
    await writeKeyFile(path, own);
  });
}

function takeOwn(element: CodecElement, name: string, own: KeyFile, visible: VisiblePresets): KeyGroup {
  const preset = visible.get(name);
  if (!preset) throw noSuchPreset(element, name);
  if (preset.layer !== 'user') {
    const cause = `The preset ${inMessage(name)} is in the ${preset.layer} layer, which is only read`;
    throw conflict(`${cause}. Save one of your own in its place.`);
  }
  own.delete(name);
  return preset.keys;
}

function checkFree(element: CodecElement, name: string, own: KeyFile): void {
  if (!own.has(name)) return;
  const cause = `You have a preset ${inMessage(name)} for ${element.name} already`;
  throw conflict(`${cause}. Replace it, or choose another name.`, 'To replace it, add --force.');
}
