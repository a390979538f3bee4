import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { backupFolder, getBackup, keepBackup, LIBRARY, listBackups } from '@ledgerline/library';
import type { KeptBackup, Library } from '@ledgerline/library';
import { Controller, Get, Inject, Param, Post, StreamableFile } from '@nestjs/common';
import { z } from 'zod';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';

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
  @Route({
    role: 'admin',
    summary: 'The backups in the backup folder, newest first',
    answers: itemsOf(backup).extend({ folder: z.string() }),
  })
  async list(): Promise<Items<KeptBackup> & { folder: string }> {
    return { items: await listBackups(this.library), folder: await backupFolder(this.library) };
  }

  @Post()
  @Route({ role: 'admin', summary: 'Write a backup now', status: 201, answers: backup })
  async create(): Promise<KeptBackup> {
    return getBackup(this.library, basename((await keepBackup(this.library, { label: 'manual' })).path));
  }

  @Get(':name')
  @Route({ role: 'admin', summary: 'Download a backup', produces: 'application/gzip' })
  async download(@Param('name', { schema: z.string() }) given: string): Promise<StreamableFile> {
    const { name, path, size } = await getBackup(this.library, given);
    const disposition = `attachment; filename="${name}"`;
    return new StreamableFile(createReadStream(path), {
      type: 'application/gzip',
      disposition,
      length: size,
    });
  }
}
