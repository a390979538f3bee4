import { invalid, LedgerlineError, parseBoolean, type Caller, type User } from '@ledgerline/domain';
import { authenticateApp, type AppCredentials, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import type { Request, Response } from 'express';
import type { Fields } from './envelope';
import { ProtocolError } from './failures';

/** Those of the address and of a form together. A name may repeat, and a blank value counts as none. */
export class Parameters {
  private readonly values: URLSearchParams;

  constructor(request: Request) {
    const body: unknown = request.body;
    const query = /\?(.*)/s.exec(request.url)?.[1] ?? '';
    const form = Buffer.isBuffer(body) && request.is('urlencoded') ? body.toString() : '';
    // No database takes a NUL.
    this.values = new URLSearchParams(`${query}&${form}`.replace(/\0|%00/g, '%EF%BF%BD'));
  }

  optional(name: string): string | undefined {
    return this.values.get(name) || undefined;
  }

  required(name: string): string {
    return this.optional(name) ?? missing(name);
  }

  all(name: string): string[] {
    return this.values.getAll(name).filter((value) => value !== '');
  }

  /** With the blank ones, for a list that is paired with another by position. */
  inPlace(name: string): string[] {
    return this.values.getAll(name);
  }

  number(name: string): number | undefined {
    const text = this.optional(name);
    return text === undefined ? undefined : parseNumber(name, text);
  }

  integer(name: string): number | undefined {
    const number = this.number(name);
    return number && Math.floor(number);
  }

  requiredInteger(name: string): number {
    return this.integer(name) ?? missing(name);
  }

  integers(name: string): number[] {
    return this.all(name).map((text) => Math.floor(parseNumber(name, text)));
  }

  /** How many items are wanted. Asking for more than `most` gives that many. */
  count(name: string, usual: number, most: number): number {
    return Math.min(this.integer(name) ?? usual, most);
  }

  flag(name: string): boolean | undefined {
    const text = this.optional(name);
    if (text === undefined) return undefined;
    return parseBoolean(text) ?? refuse(name, 'true or false');
  }
}

export function missing(name: string): never {
  throw new ProtocolError('missingParameter', `The parameter "${name}" is missing.`);
}

function parseNumber(name: string, text: string): number {
  return /^\d{1,15}(\.\d+)?$/.test(text) ? Number(text) : refuse(name, 'a number, 0 or more');
}

function refuse(name: string, expected: string): never {
  throw invalid(`The parameter "${name}" must be ${expected}.`);
}

const HEX_PREFIX = 'enc:';

/** Only the parameters count: never a cookie or a bearer token. */
export async function signIn(library: Library, parameters: Parameters, address: string): Promise<User> {
  const credentials = credentialsOf(parameters, address);
  try {
    return await authenticateApp(library, credentials);
  } catch (error) {
    if (!('apiKey' in credentials && error instanceof LedgerlineError && error.kind === 'unauthenticated'))
      throw error;
    throw new ProtocolError(
      'wrongApiKey',
      'The API key is unknown or was revoked. Use an app password as the key.',
    );
  }
}

function credentialsOf(parameters: Parameters, address: string): AppCredentials {
  const has = (...names: string[]): boolean => names.some((name) => parameters.optional(name) !== undefined);
  if ((has('apiKey') && has('u', 'p', 't', 's')) || (has('p') && has('t'))) {
    throw new ProtocolError(
      'conflictingSignIn',
      'Sign in one way only: with apiKey, with u and p, or with u, t and s.',
    );
  }
  if (has('apiKey')) return { address, apiKey: parameters.required('apiKey') };
  const name = parameters.required('u');
  if (has('t')) return { address, name, token: parameters.required('t'), salt: parameters.required('s') };
  const given = parameters.required('p');
  const password = given.startsWith(HEX_PREFIX)
    ? Buffer.from(given.slice(HEX_PREFIX.length), 'hex').toString()
    : given;
  return { address, name, password };
}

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
