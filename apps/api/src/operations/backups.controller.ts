import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import type { Caller } from '@ledgerline/domain';
import { backUpNow, getBackup, getBackups, LIBRARY } from '@ledgerline/library';
import type { KeptBackup, Library } from '@ledgerline/library';
import { Controller, Get, Inject, Post, StreamableFile } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';

const backup = z.object({
  name: z.string(),
  path: z.string(),
  size: z.int(),
  createdAt: z.string(),
}) satisfies z.ZodType<KeptBackup>;

@Controller('api/backups')
export class BackupsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(getBackups, 'The backups in the backup folder, newest first', {
    answers: itemsOf(backup).extend({ folder: z.string() }),
  })
  list(@SignedIn() caller: Caller): Promise<Items<KeptBackup> & { folder: string }> {
    return getBackups(this.library, caller);
  }

  @Post()
  @Route(getBackup, 'Write a backup now', { status: 201, answers: backup })
  async create(@SignedIn() caller: Caller): Promise<KeptBackup> {
    return getBackup(
      this.library,
      caller,
      basename((await backUpNow(this.library, caller, { label: 'manual' })).path),
    );
  }

  @Get(':name')
  @Route(getBackup, 'Download a backup', { produces: 'application/gzip' })
  async download(@SignedIn() caller: Caller, @PathPart('name') given: string): Promise<StreamableFile> {
    const { name, path, size } = await getBackup(this.library, caller, given);
    const disposition = `attachment; filename="${name}"`;
    return new StreamableFile(createReadStream(path), {
      type: 'application/gzip',
      disposition,
      length: size,
    });
  }
}
