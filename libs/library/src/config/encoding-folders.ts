import { homedir } from 'node:os';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import type { EncodingLayer } from '@ledgerline/domain';

export interface LayeredFolders {
  /** Where saving goes. */
  user: string;
  /** The strongest first. */
  searched: { layer: EncodingLayer; folder: string }[];
}

export interface EncodingConfig {
  targets: LayeredFolders;
  presets: LayeredFolders;
  /** For a target's translated descriptions: `de_AT`, then `de`. */
  languages: string[];
}

/** `desktop` is GStreamer's folder under XDG_DATA_HOME; `ownFolder` takes the user's files in its place. */
export function readEncodingConfig(
  variable: (name: string) => string | null,
  desktop: string,
  ownFolder: string | null,
): EncodingConfig {
  const listIn = (name: string, fallback = ''): string[] =>
    (variable(name) ?? fallback).split(delimiter).filter((folder) => folder !== '');
  const system = listIn('XDG_DATA_DIRS', '/usr/local/share:/usr/share')
    .filter(isAbsolute)
    .map((folder) => join(folder, 'gstreamer-1.0'));
  const layer = (name: EncodingLayer, roots: string[], leaf = ''): LayeredFolders['searched'] =>
    roots.map((root) => ({ layer: name, folder: resolve(root, leaf) }));
  const userRoot = ownFolder ?? desktop;
  const personal = (leaf: string): LayeredFolders['searched'] => [
    ...layer('user', [userRoot], leaf),
    ...layer('desktop', ownFolder === null ? [] : [desktop], leaf),
  ];
  const locale = /^([a-z]{2,3})(?:_[A-Z]+)?/.exec(
    variable('LC_ALL') ?? variable('LC_MESSAGES') ?? variable('LANG') ?? '',
  );
  return {
    targets: {
      user: join(userRoot, 'encoding-profiles'),
      searched: [
        ...layer('application', listIn('GST_ENCODING_TARGET_PATH')),
        ...personal('encoding-profiles'),
        ...layer('system', system, 'encoding-profiles'),
        // Where GStreamer's manual says that they are.
        ...layer('desktop', [join(variable('HOME') ?? homedir(), 'gstreamer-1.0')], 'encoding-profile'),
        ...layer('system', system, 'encoding-profile'),
      ],
    },
    presets: {
      user: join(userRoot, 'presets'),
      searched: [
        ...personal('presets'),
        ...layer('application', listIn('GST_PRESET_PATH')),
        ...layer('system', system, 'presets'),
      ],
    },
    languages: [...(locale ?? [])],
  };
}
