const MEDIA_TYPES = new Map(
  Object.entries({
    'audio/mpeg': ['mp3', 'mp2', 'mpga'],
    'audio/aac': ['aac'],
    'audio/flac': ['flac'],
    'audio/ogg': ['ogg', 'oga', 'opus', 'spx'],
    'audio/mp4': ['m4a', 'm4b'],
    'audio/wav': ['wav'],
    'audio/aiff': ['aiff', 'aif', 'aifc'],
    'audio/x-ms-wma': ['wma'],
    'audio/x-ape': ['ape'],
    'audio/x-wavpack': ['wv'],
    'audio/x-musepack': ['mpc'],
    'audio/x-dsf': ['dsf'],
  }).flatMap(([type, extensions]) => extensions.map((extension) => [extension, type] as const)),
);

function knownTypeOf(name: string): string | undefined {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? undefined : MEDIA_TYPES.get(name.slice(dot + 1).toLowerCase());
}

export function isAudioFileName(name: string): boolean {
  return knownTypeOf(name) !== undefined;
}

/** The Content-Type to stream a file with. */
export function mediaTypeOf(name: string): string {
  return knownTypeOf(name) ?? 'application/octet-stream';
}
