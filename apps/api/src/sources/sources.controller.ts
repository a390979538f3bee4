import { SOURCE_KINDS, type Caller } from '@ledgerline/domain';
import { JOB_QUEUE, LIBRARY, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import {
  addSource,
  getScan,
  getSources,
  listScanProblems,
  listSkippedAudio,
  moveSource,
  requestScanAtOnce,
  setIgnorePatterns,
  setSourceReadOnly,
} from '@ledgerline/sources';
import type { ProblemFile, ScanStatus, SkippedItem, SourceStatus } from '@ledgerline/sources';
import { removeSource, type RemovedSource } from '@ledgerline/upkeep';
import { Body, Controller, Get, Inject, Patch, Post, Put, Res } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { hintSchema } from '../http/problems';
import { itemsOf, PathPart, pathText, type Items } from '../http/schemas';

const MAX_PATHS = 1000;

export const scanRequest = z
  .strictObject({
    sourceId: pathText.optional(),
    paths: z.array(pathText).min(1).max(MAX_PATHS).optional().describe('Folders or files inside the sources'),
    allowEmpty: z.boolean().optional().describe('Believe a source that is suddenly empty. For admins only.'),
  })
  .describe('With neither a source nor paths, every source is scanned.');

export const acceptedScan = z.object({ jobId: z.string().describe('Follow it at /api/scans/{id}') });

const text = z.string().nullable();
const newSource = z.strictObject({
  address: pathText.describe('An absolute folder on the server, a Drive link or `drive:ID`'),
  readOnly: z.boolean().optional().describe('Never change the files of this local folder'),
});
const addedSource = z.object({ id: z.string(), kind: z.enum(SOURCE_KINDS), name: z.string() });
const notedSource = addedSource.extend({
  notes: z.array(z.string()).describe('What a person should know, such as that old tracks are back'),
});
const sourceMove = z.strictObject({
  path: pathText.describe('An absolute folder on the server'),
  force: z.boolean().optional().describe("Take it even if it does not hold the source's music"),
});
const movedSource = addedSource.extend({
  tracks: z.int(),
  found: z.int().describe('How many of the tracks have a file there, judged from a sample'),
  files: z.int(),
});
const sourceChange = z.strictObject({ readOnly: z.boolean() });
const changedSource = addedSource.extend(sourceChange.shape);
const removal = z.strictObject({
  confirm: z.literal(true, 'set it to true, as a removal takes its tracks from every member'),
});
const removedSource = addedSource.extend({
  tracksForgotten: z.int(),
  tracksKept: z.int(),
}) satisfies z.ZodType<RemovedSource>;
const patterns = z.array(z.string()).describe('What scans skip, in the syntax of `.gitignore`');
const ignoring = z.strictObject({ patterns });

const source = addedSource.extend({
  address: z.string(),
  readOnly: z.boolean(),
  state: z.enum(['unscanned', 'online', 'incomplete', 'offline']),
  message: text,
  hint: hintSchema,
  note: text.describe('How it shares its files with a source inside or around it'),
  insideId: text.describe('The local source around it'),
  checkedAt: text,
  tracks: z.int(),
  missing: z.int(),
  problems: z.int(),
  skipped: z.int().describe('Files and folders with audio that scans pass over'),
  ignore: patterns,
}) satisfies z.ZodType<SourceStatus>;

const problemFile = z.object({
  sourceId: z.string(),
  location: z.string(),
  message: z.string(),
}) satisfies z.ZodType<ProblemFile>;

const skippedItem = z.object({
  sourceId: z.string(),
  location: z.string(),
  isFolder: z.boolean(),
  reason: z.string(),
}) satisfies z.ZodType<SkippedItem>;

const count = z.int();
const scan = z.object({
  jobId: z.string(),
  state: z.enum(['waiting', 'running', 'done', 'failed']),
  requestedAt: z.string(),
  finishedAt: text,
  counts: z
    .object({ added: count, updated: count, moved: count, missing: count, unchanged: count, failed: count })
    .nullable(),
  error: text,
}) satisfies z.ZodType<ScanStatus>;

@Controller('api')
export class SourcesController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get('sources')
  @Route(getSources, 'Your sources, each with its state', { answers: itemsOf(source) })
  async list(@SignedIn() caller: Caller): Promise<Items<SourceStatus>> {
    return { items: await getSources(this.library, caller) };
  }

  @Post('sources')
  @Route(addSource, 'Add a folder, which a scanner worker then scans', { status: 201, answers: notedSource })
  @ApiResponse({
    status: 200,
    description: 'The source that already holds the folder, or that has moved there',
    standardSchema: notedSource,
  })
  async add(
    @SignedIn() caller: Caller,
    @Body({ schema: newSource }) { address, readOnly }: z.infer<typeof newSource>,
    @Res() response: Response,
  ): Promise<void> {
    const added = await addSource(this.library, caller, address, { readOnly, signal: this.signal });
    const { id, kind, name } = added.source;
    response
      .status(added.isNew ? 201 : 200)
      .json({ id, kind, name, notes: added.notes.map(({ message }) => message) });
  }

  @Patch('sources/:id')
  @Route(setSourceReadOnly, 'Make a local source read-only or writable', { answers: changedSource })
  async change(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: sourceChange }) { readOnly }: z.infer<typeof sourceChange>,
  ): Promise<z.infer<typeof changedSource>> {
    const { kind, name } = await setSourceReadOnly(this.library, caller, id, readOnly);
    return { id, kind, name, readOnly };
  }

  @Post('sources/:id/move')
  @Route(moveSource, 'Point a local source at another folder with the same music', { answers: movedSource })
  async move(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: sourceMove }) { path, force }: z.infer<typeof sourceMove>,
  ): Promise<z.infer<typeof movedSource>> {
    const { source: moved, ...counts } = await moveSource(this.library, caller, id, path, {
      force,
      signal: this.signal,
    });
    return { id, kind: moved.kind, name: moved.name, ...counts };
  }

  @Post('sources/:id/remove')
  @Route(removeSource, 'Forget a source and its tracks; the files stay', { answers: removedSource })
  remove(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: removal }) _confirmation: z.infer<typeof removal>,
  ): Promise<RemovedSource> {
    return removeSource(this.library, caller, id, { signal: this.signal });
  }

  @Get('sources/:id/problems')
  @Route(listScanProblems, 'The files of a source that could not be read', { answers: itemsOf(problemFile) })
  async problems(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Items<ProblemFile>> {
    return { items: await listScanProblems(this.library, caller, id) };
  }

  @Get('sources/:id/skipped')
  @Route(listSkippedAudio, 'The audio of a source that scans pass over, and why', {
    answers: itemsOf(skippedItem),
  })
  async skipped(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Items<SkippedItem>> {
    return { items: await listSkippedAudio(this.library, caller, id) };
  }

  @Put('sources/:id/ignore')
  @Route(setIgnorePatterns, 'Replace the patterns of what to skip in a source, and scan it', {
    answers: ignoring,
  })
  async ignore(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: ignoring }) body: z.infer<typeof ignoring>,
  ): Promise<z.infer<typeof ignoring>> {
    return { patterns: (await setIgnorePatterns(this.library, caller, id, body.patterns)).ignore ?? [] };
  }

  @Post('scans')
  @Route(requestScanAtOnce, 'Ask for a scan', { status: 202, answers: acceptedScan })
  requestScan(
    @SignedIn() caller: Caller,
    @Body({ schema: scanRequest }) body: z.infer<typeof scanRequest>,
  ): Promise<z.infer<typeof acceptedScan>> {
    return requestScanAtOnce(this.library, caller, this.queue, body);
  }

  @Get('scans/:id')
  @Route(getScan, 'How a scan that was asked for stands', { answers: scan })
  getScan(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<ScanStatus> {
    return getScan(this.library, caller, id);
  }
}
