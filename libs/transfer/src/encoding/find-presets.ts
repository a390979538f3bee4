import { join } from 'node:path';
import {
  allowedFor,
  comparePresetVersions,
  elementsFor,
  inMessage,
  invalid,
  LedgerlineError,
  noSuchPreset,
  notFound,
  PRESET_ELEMENTS,
  presetElementNamed,
  presetFileOwner,
  presetsIn,
  presetTypeName,
  readPreset,
  visiblePresets,
} from '@ledgerline/domain';
import type {
  CodecElement,
  EncodingProfile,
  KeyFile,
  Preset,
  PresetFile,
  PresetLookup,
  ProfileSetting,
} from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { readKeyFile } from '@ledgerline/media';
import { attempt, sortOut, type ReadableItems } from './attempt';

type Configured = Pick<Library, 'config'>;

export interface PresetElement {
  name: string;
  /** The codec or container that it stands for. */
  format: string | null;
  /** Each property, with its default as the value. */
  settings: ProfileSetting[];
}

export function listPresetElements(): PresetElement[] {
  return PRESET_ELEMENTS.map(({ name, codec, container, properties = {} }) => ({
    name,
    format: codec ?? container ?? null,
    settings: Object.entries(properties).map(([path, spec]) => ({
      path,
      value: spec.initial,
      allowed: allowedFor(spec),
      about: spec.about ?? null,
    })),
  }));
}

/** The presets of one element, or of all. */
export async function listPresets(library: Configured, elementName?: string): Promise<ReadableItems<Preset>> {
  if (elementName !== undefined)
    return { items: await presetsOf(library, presetElementNamed(elementName)), unreadable: [] };
  const { items, unreadable } = sortOut(
    await Promise.all(PRESET_ELEMENTS.map((element) => attempt(() => presetsOf(library, element)))),
  );
  return { items: items.flat(), unreadable };
}

export async function getPreset(library: Configured, elementName: string, name: string): Promise<Preset> {
  const element = presetElementNamed(elementName);
  const preset = (await presetsOf(library, element)).find((one) => one.name === name);
  if (preset) return preset;
  throw noSuchPreset(element, name);
}

export function ownerOfPresetFile(file: KeyFile): CodecElement {
  const owner = presetFileOwner(file);
  if (owner !== undefined) return presetElementNamed(owner);
  throw invalid('It is no preset file. Start it with [_presets_] and element-name=….');
}

/** The presets in a `.prs` file, as they would be once imported. */
export function readPresetFile(file: KeyFile): Preset[] {
  const element = ownerOfPresetFile(file);
  return presetsIn(file).map(([name, keys]) => readPreset(element, name, 'user', keys));
}

/** Reads what these profiles could ask for. A damaged file fails only the profile that names a preset of its element. */
export async function loadPresetsFor(
  library: Configured,
  profiles: readonly EncodingProfile[],
): Promise<PresetLookup> {
  const elements = new Set(profiles.flatMap((profile) => [profile, ...profile.streams]).flatMap(elementsFor));
  const loaded = new Map<CodecElement, Preset[] | LedgerlineError>();
  for (const element of elements) loaded.set(element, await attempt(() => presetsOf(library, element)));
  return (element, name) => {
    const presets = loaded.get(element);
    if (presets instanceof LedgerlineError) throw presets;
    return presets?.find((preset) => preset.name === name)?.settings;
  };
}

export function presetPath(folder: string, element: CodecElement): string {
  return join(folder, `${presetTypeName(element)}.prs`);
}

/** An element's files, from the weakest. In GST_PRESET_PATH, as in GStreamer, the highest version is the weakest. */
export async function readPresetLayers({ config }: Configured, element: CodecElement): Promise<PresetFile[]> {
  const found = await Promise.all(
    config.encoding.presets.searched.map(({ layer, folder }) =>
      readKeyFile(presetPath(folder, element), (file) => ({ layer, file })),
    ),
  );
  const files = found.filter((file) => file !== null).reverse();
  const of = (layer: PresetFile['layer']): PresetFile[] => files.filter((file) => file.layer === layer);
  const application = of('application').sort((a, b) => comparePresetVersions(b.file, a.file));
  return [...of('system'), ...application, ...of('desktop'), ...of('user')];
}

async function presetsOf(library: Configured, element: CodecElement): Promise<Preset[]> {
  const visible = visiblePresets(element, await readPresetLayers(library, element));
  return [...visible].map(([name, { layer, keys }]) => readPreset(element, name, layer, keys));
}

/** For the command alone: a request must not name a file. */
export async function openPresetFile(path: string): Promise<KeyFile> {
  const file = await readKeyFile(path, (read) => ({ read, owner: ownerOfPresetFile(read) }));
  if (file) return file.read;
  throw notFound(`There is no file ${inMessage(path)}. Check the path.`);
}
