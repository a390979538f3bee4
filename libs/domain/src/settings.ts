import { invalid, notFound } from './errors';
import { parseBoolean } from './tracks/metadata';

export interface Settings {
  'backup.everyHours': number;
  'backup.keep': number;
  'backup.folder': string;
  'sheet.policy': 'merge' | 'db-wins';
  'sheet.includeLocal': boolean;
  'sheet.pollSeconds': number;
  'sheet.appUrl': string;
  'drive.pollSeconds': number;
  'scan.everyMinutes': number;
  'local.watch': 'auto' | 'poll' | 'off';
  'local.pollSeconds': number;
  'server.publicUrl': string;
  'podcasts.refreshMinutes': number;
  'network.allowLocal': boolean;
  'sharing.enabled': boolean;
  'covers.cacheMegabytes': number;
  'drive.cacheMegabytes': number;
  'streams.cacheMegabytes': number;
  'streams.maxEncoders': number;
}

export type SettingKey = keyof Settings;

interface Definition<Value> {
  initial: Value;
  expects: string;
  parse(text: string): Value | undefined;
}

function oneOf<const Value extends string>(initial: Value, ...others: Value[]): Definition<Value> {
  const values = [initial, ...others];
  return {
    initial,
    expects: `one of ${values.join(', ')}`,
    parse: (text) => values.find((value) => value === text.toLowerCase()),
  };
}

function wholeNumber(initial: number, min: number, max: number): Definition<number> {
  return {
    initial,
    expects: `a whole number from ${min} to ${max}`,
    parse: (text) =>
      /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined,
  };
}

function parseAddress(text: string, ...protocols: string[]): string | undefined {
  if (text === '') return '';
  const url = URL.canParse(text) ? new URL(text) : null;
  return url && protocols.includes(url.protocol)
    ? (url.origin + url.pathname).replace(/\/+$/, '')
    : undefined;
}

const DAY_SECONDS = 86_400;

const DEFINITIONS: { [Key in SettingKey]: Definition<Settings[Key]> } = {
  'backup.everyHours': wholeNumber(24, 0, 8760),
  'backup.keep': wholeNumber(7, 1, 1000),
  'backup.folder': {
    initial: '',
    expects: 'an absolute folder, or "" for the one in the data folder',
    parse: (text) => (/^$|^(\/|[a-z]:\\)[^\0]*$/i.test(text) ? text : undefined),
  },
  'sheet.policy': oneOf('merge', 'db-wins'),
  'sheet.includeLocal': { initial: false, expects: 'true or false', parse: parseBoolean },
  'sheet.pollSeconds': wholeNumber(15, 1, DAY_SECONDS),
  'sheet.appUrl': {
    initial: '',
    expects: 'an http:// or https:// address, or "" for none',
    parse: (text) => parseAddress(text, 'http:', 'https:'),
  },
  'drive.pollSeconds': wholeNumber(30, 1, DAY_SECONDS),
  'scan.everyMinutes': wholeNumber(360, 1, 20_160),
  'local.watch': oneOf('auto', 'poll', 'off'),
  'local.pollSeconds': wholeNumber(60, 1, DAY_SECONDS),
  'covers.cacheMegabytes': wholeNumber(200, 1, 1_000_000),
  'drive.cacheMegabytes': wholeNumber(2000, 0, 1_000_000),
  'streams.cacheMegabytes': wholeNumber(1000, 0, 1_000_000),
  'streams.maxEncoders': wholeNumber(4, 1, 64),
  'server.publicUrl': {
    initial: '',
    expects: 'an https:// address, or "" for none',
    parse: (text) => parseAddress(text, 'https:'),
  },
  'podcasts.refreshMinutes': wholeNumber(60, 0, 20_160),
  'network.allowLocal': { initial: false, expects: 'true or false', parse: parseBoolean },
  'sharing.enabled': { initial: true, expects: 'true or false', parse: parseBoolean },
};

export const SETTING_KEYS = Object.keys(DEFINITIONS) as SettingKey[];

export function settingNamed(name: string): SettingKey {
  const key = SETTING_KEYS.find((known) => known.toLowerCase() === name.trim().toLowerCase());
  if (!key) {
    throw notFound(`There is no setting "${name}". Use one of: ${SETTING_KEYS.join(', ')}.`);
  }
  return key;
}

export function parseSetting(key: SettingKey, text: string): Settings[SettingKey] {
  const value = DEFINITIONS[key].parse(text.trim());
  if (value === undefined) {
    throw invalid(`${key} must be ${DEFINITIONS[key].expects}, not "${text}".`);
  }
  return value;
}

export function withDefaults(stored: Partial<Settings>): Settings {
  const entries = SETTING_KEYS.map((key) => [key, stored[key] ?? DEFINITIONS[key].initial]);
  return Object.fromEntries(entries) as Settings;
}
