import { Param } from '@nestjs/common';
import { z } from 'zod';

const MAX_PAGE_SIZE = 1000;
const MAX_PATH_LENGTH = 4096;
const DEFAULT_PAGE_SIZE = 100;

export const pageSize = z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).default(DEFAULT_PAGE_SIZE);

/** A switch in a query: `true` or `false`, `1` or `0`. */
export const flag = z.stringbool().meta({ type: 'boolean' }).optional();

/** Lists are wrapped, so that any of them can gain a cursor later. */
export interface Items<Item> {
  items: Item[];
}

export function itemsOf<Item extends z.ZodType>(item: Item): z.ZodObject<{ items: z.ZodArray<Item> }> {
  return z.object({ items: z.array(item) });
}

/** A part of the path, such as an id. */
export const PathPart = (name: string): ParameterDecorator => Param(name, { schema: z.string() });

export const pathText = z
  .string()
  .min(1)
  .max(MAX_PATH_LENGTH)
  .refine((text) => !text.includes('\0'), 'No name holds a NUL character');
