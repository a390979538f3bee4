import {
  builtInEncoding,
  bytesNeeded,
  chooseEncoding,
  chunks,
  deliveredAudio,
  invalid,
  layoutOf,
  nameOf,
  ownFilesOf,
  planDeviceSync,
  profilesPlayedBy,
  sizeText,
  tooLarge,
  wantedTrackOf,
} from '@ledgerline/domain';
import type {
  Device,
  DeviceContents,
  DeviceDescription,
  DeviceLayout,
  DevicePlan,
  DeviceProblem,
  EncodingChoice,
  OwnFile,
  PlanFacts,
  SourceAudio,
  WantedTrack,
} from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import {
  findDeviceDescription,
  isAudioFileName,
  listDevice,
  readDiskFacts,
  volumeAt,
} from '@ledgerline/media';
import type { DeviceFolder, Volume } from '@ledgerline/media';
import { editionLabelsOfTracks, loadSources, loadTracks } from '@ledgerline/store';
import { resolveEncodings } from '../encoding/resolve-encodings';
import { coverStamper, withCoversChecked } from './cover-changes';
import { assertApartFromSources, folderOfDevice, notConnected } from './find-device';
import { selectionOf, type SelectedPlaylist } from './select-tracks';

/** A device as it is, and the plan that brings it up to date. */
export interface Survey {
  device: Device;
  folder: DeviceFolder;
  layout: DeviceLayout;
  own: OwnFile[];
  /** The manifest has lines that are damaged, or whose files have gone. */
  isManifestStale: boolean;
  tracks: Map<string, WantedTrack & { choice: EncodingChoice }>;
  playlists: SelectedPlaylist[];
  plan: DevicePlan;
  /** Selected entries that are not files of the library, or have not been read yet. */
  unfit: DeviceProblem[];
  warnings: DeviceProblem[];
  bytesNeeded: number;
  volume: Volume;
}

const TRACKS_PER_STEP = 1000;
const FILES_AT_ONCE = 8;

/** Only reads, and starts no ffmpeg. */
export async function surveyDevice(library: Library, device: Device, signal?: AbortSignal): Promise<Survey> {
  const folder = folderOfDevice(device);
  if (!(await folder.isConnected())) throw notConnected(device);
  await assertApartFromSources(library.store, device.path);
  const description = await findDeviceDescription(device.path);
  const layout = layoutOf(description);
  const choose = await encodingsFor(library, device, description);
  const { trackIds, playlists } = await selectionOf(library.store, device);

  const tracks: Survey['tracks'] = new Map();
  const unfit: DeviceProblem[] = [];
  const stampCover = coverStamper(library, await loadSources(library.store));
  const editionLabels = await editionLabelsOfTracks(library.store);
  for (const ids of chunks(trackIds, TRACKS_PER_STEP)) {
    const loaded = await loadTracks(library.store, ids);
    const found = ids.flatMap((id) => loaded.get(id) ?? []);
    const covers = await Promise.all(found.map(stampCover));
    for (const [index, track] of found.entries()) {
      const { id, type = 'song', content, place } = track;
      if (type === 'song' && content) {
        const choice = choose(deliveredAudio(content.audio, content.span !== undefined));
        tracks.set(id, {
          ...wantedTrackOf(track, content, choice, device.pattern, layout, editionLabels.get(id)),
          choice,
          cover: covers[index],
        });
      } else {
        const message =
          type === 'song'
            ? 'Its file has not been read yet. Scan first.'
            : `A ${type} entry has no file in the library.`;
        unfit.push({ trackId: id, path: nameOf(place.path), message });
      }
    }
  }

  const { entries, damagedLines } = await folder.readManifest();
  const contents = await listDevice(device.path, signal);
  const own = await withCoversChecked(library, folder, ownFilesOf(entries, contents), tracks, signal);
  const ownIds = new Set(own.map((file) => file.id));
  const hasNewTracks = [...tracks.keys()].some((id) => !ownIds.has(id));
  const volume = await volumeAt(device.path);
  const filesystem = device.filesystem === 'auto' ? volume.filesystem : device.filesystem;
  const extension = layout.playlistStyle === 'pls' ? 'pls' : 'm3u';
  const plan = planDeviceSync({
    tracks: [...tracks.values()],
    playlists: playlists.map(({ id, name }) => ({
      id,
      path: { folders: layout.playlistFolder, stem: name, extension },
    })),
    keptIds: new Set(unfit.flatMap(({ trackId }) => trackId ?? [])),
    contents,
    own,
    foreignSongs: hasNewTracks ? await foreignSongsOn(folder, contents, own, signal) : [],
    fat: filesystem !== 'native' || layout.playlistStyle === 'dos-m3u',
  });
  const message = `Lines of the manifest were not valid, and were passed over: ${damagedLines}.`;
  return {
    device,
    folder,
    layout,
    own,
    isManifestStale: damagedLines > 0 || own.length < entries.length,
    tracks,
    playlists,
    plan,
    unfit,
    warnings: damagedLines > 0 ? [{ trackId: null, path: '.ledgerline', message }] : [],
    bytesNeeded: bytesNeeded(plan, volume.blockSize),
    volume: { ...volume, filesystem },
  };
}

export function assertRoom({ device, bytesNeeded: needed, volume }: Survey): void {
  if (needed <= volume.freeBytes) return;
  throw tooLarge(
    `"${device.name}" has ${sizeText(volume.freeBytes)} free, and the sync needs about ${sizeText(needed)}. Nothing was changed. Make room, select less, or choose a smaller profile.`,
  );
}

async function foreignSongsOn(
  folder: DeviceFolder,
  { files }: DeviceContents,
  own: readonly OwnFile[],
  signal?: AbortSignal,
): Promise<PlanFacts['foreignSongs']> {
  const ownPaths = new Set(own.map((file) => file.path));
  const paths = [...files.keys()].filter(
    (path) => files.get(path) && !ownPaths.has(path) && isAudioFileName(path),
  );
  const songs: PlanFacts['foreignSongs'][number][] = [];
  for (const some of chunks(paths, FILES_AT_ONCE)) {
    signal?.throwIfAborted();
    const read = some.map(async (path) => {
      const facts = await readDiskFacts(folder.pathOf(path)).catch(() => null);
      return { ...facts?.tags, path };
    });
    songs.push(...(await Promise.all(read)));
  }
  return songs;
}

/** How each source is to get onto a device: by its profile, or else by the formats that it says it plays. */
export async function encodingsFor(
  library: Library,
  { name, profile }: Device,
  description: DeviceDescription | null,
): Promise<(source: SourceAudio) => EncodingChoice> {
  if (profile !== null) {
    const candidates = await resolveEncodings(library, profile);
    return (source) => chooseEncoding(source, candidates);
  }
  const played = profilesPlayedBy(description).map(builtInEncoding);
  if (played.length === 0) {
    throw invalid(
      `"${name}" says that it plays no format that Ledgerline can make. Give it a profile.`,
      'For example, add --profile mp3.',
    );
  }
  const lossyFirst = played.toSorted((a, b) => Number(a.lossless) - Number(b.lossless));
  return (source) => chooseEncoding(source, lossyFirst, true);
}
