import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { OWNER_ID, parseFolderMap, urlOfPath } from '@ledgerline/domain';
import { playlistEntries, playlistIdNamed, type Track } from '@ledgerline/library';
import { writeXml, xmlElement } from '@ledgerline/media';
import type { ImportSummary } from '@ledgerline/sources';
import { lastPosition } from '@ledgerline/store';
import { tempFolder } from '@ledgerline/testing';
import { OWNER, type TestLibrary } from '../../../library/src/library.fixture';
import { importFile } from './import-file';

/** A relative path goes into a new folder. Gives the absolute path. */
export function saved(path: string, content: string | Uint8Array): string {
  const absolute = path.startsWith('/') ? path : join(tempFolder(), path);
  mkdirSync(dirname(absolute), { recursive: true });
  writeFileSync(absolute, content);
  return absolute;
}

export function importInto(home: TestLibrary, path: string, ...maps: string[]): Promise<ImportSummary> {
  return importFile(home.library, OWNER, path, { maps: maps.map(parseFolderMap) });
}

export async function tracksOf(
  home: TestLibrary,
  playlist: string,
  includeMissing = false,
): Promise<Track[]> {
  const { store } = home.library;
  const id = await playlistIdNamed(store, OWNER_ID, playlist);
  const { items } = await playlistEntries(store, OWNER_ID, id, { includeMissing, limit: 1000 });
  return items.map((item) => item.track);
}

export async function titlesOf(home: TestLibrary, playlist: string): Promise<(string | null)[]> {
  return (await tracksOf(home, playlist)).map((track) => track.title);
}

export async function eventsAddedBy(home: TestLibrary, work: () => Promise<unknown>): Promise<number> {
  const before = await lastPosition(home.library.store);
  await work();
  return (await lastPosition(home.library.store)) - before;
}

/** Each entry is its properties, with its `type` unless it is a song, and a `path` in place of a location. */
export function rhythmdb(...entries: Record<string, string | number>[]): string {
  const elements = entries.map(({ type = 'song', path, ...properties }) => {
    const all = Object.entries(path ? { ...properties, location: urlOfPath(String(path)) } : properties);
    return xmlElement(
      'entry',
      { type: String(type) },
      all.map(([name, value]) => xmlElement(name, {}, String(value))),
    );
  });
  return writeXml(xmlElement('rhythmdb', { version: '2.0' }, elements));
}
