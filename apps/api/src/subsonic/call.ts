import type { Caller } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import type { Request, Response } from 'express';
import type { Fields } from './envelope';
import type { Parameters } from './parameters';

/** One request, from a user who has signed in. */
export interface Call {
  library: Library;
  queue: JobQueue;
  caller: Caller;
  /** What the app calls itself. */
  app: string;
  parameters: Parameters;
  request: Request;
  response: Response;
  /** Aborts when the server begins to stop. */
  stopping: AbortSignal;
}

/** Gives what goes into the envelope, unless it has sent audio or a picture itself. */
export type Endpoint = (call: Call) => Promise<Fields | void> | Fields;

export type Endpoints = Readonly<Record<string, Endpoint>>;

/** The most songs, albums or artists in one page of a list. */
export const LARGEST_PAGE = 500;
