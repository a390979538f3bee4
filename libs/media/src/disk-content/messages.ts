import type { FileContent } from '@ledgerline/domain';

export interface ReadRequest {
  id: number;
  /** Bytes, for a name that is not UTF-8. */
  path: string | Uint8Array;
  name: string;
  size: number;
}

/** An error loses its class between threads, so what the scanner needs of it travels as data. */
export type ReadAnswer = { id: number } & (
  { content: FileContent } | { unreadable: string } | { message: string; code: string | null }
);
