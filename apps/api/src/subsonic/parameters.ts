import { invalid, parseBoolean } from '@ledgerline/domain';
import type { Request } from 'express';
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
