import type { FileFacts } from '@ledgerline/domain';
import { id3Frame, memorySource } from '@ledgerline/testing';
import { audioFingerprint } from '../facts/audio-fingerprint';
import { readFileFacts } from '../facts/read-file-facts';
import { bufferedSource } from './buffered-source';

export function factsOf(bytes: Uint8Array, kind: 'disk' | 'network' = 'disk'): Promise<FileFacts> {
  return readFileFacts(bufferedSource(memorySource(bytes), kind), 'song.mp3');
}

export function fingerprintOf(bytes: Uint8Array): Promise<string> {
  return audioFingerprint(bufferedSource(memorySource(bytes), 'disk'));
}

/** Joins bytes, with each string as Latin-1. */
export function bytesOf(...parts: (string | Uint8Array)[]): Buffer {
  return Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
}

export function textFrame(id: string, text: string, version: 3 | 4 = 4): Buffer {
  return id3Frame(version, id, bytesOf('\0', text));
}

export function uint32LE(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

export function id3v1(title: string | Buffer, artist = '', track = 0, genre = 255): Buffer {
  const field = (text: string | Buffer, length: number): Buffer => Buffer.concat([bytesOf(text)], length);
  return bytesOf(
    'TAG',
    field(title, 30),
    field(artist, 60),
    '1999',
    field('', 29),
    Buffer.from([track, genre]),
  );
}

export function apeTag(items: Record<string, string>): Buffer {
  const body = bytesOf(
    ...Object.entries(items).flatMap(([name, text]) => [
      uint32LE(Buffer.byteLength(text), 0),
      `${name}\0`,
      Buffer.from(text),
    ]),
  );
  const edge = (flags: number): Buffer =>
    bytesOf('APETAGEX', uint32LE(2000, body.length + 32, Object.keys(items).length, flags, 0, 0));
  return bytesOf(edge(0xa0000000), body, edge(0x80000000));
}

/** The same bytes for the same seed. */
export function noise(length: number, seed: number): Buffer {
  let state = seed + 1;
  return Buffer.from(Uint8Array.from({ length }, () => (state = (state * 48_271) % 2_147_483_647) >> 8));
}
