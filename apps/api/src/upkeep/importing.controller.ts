import {
  DATE_ORDERS,
  hasRole,
  MAX_PLAYLIST_FILE_BYTES,
  parseFolderMap,
  PLAYLIST_FILE_FORMATS,
} from '@ledgerline/domain';
import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { IMPORT_FORMATS, type ImportSummary } from '@ledgerline/sources';
import { exportPlaylist, exportRhythmboxPlaylists, importFile, importTagRatings } from '@ledgerline/upkeep';
import type { ExportedPlaylists } from '@ledgerline/upkeep';
import { Controller, Get, Inject, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { PathPart } from '../http/schemas';
import { withUpload } from './upload';

const MAX_ADMIN_UPLOAD_BYTES = 256 * 1024 * 1024;

const text = z.string().max(4096);
const receivingQuery = z.object({
  for: text.optional().describe('For an admin: the user who gets the ratings, plays and playlists'),
  dryRun: z.stringbool().optional().describe('Tell what would happen, and change nothing'),
});
const importQuery = receivingQuery.extend({
  name: text.default('Imported').describe("The file's name, which a playlist is named after"),
  map: z
    .union([text, z.array(text).max(100)])
    .optional()
    .describe('`OLD=NEW`, for a folder that has moved'),
  encoding: text.optional().describe('For a file that is neither Unicode nor Windows-1252'),
  from: text.optional().describe("The one user of Navidrome's database to import"),
  playlistName: text
    .trim()
    .min(1)
    .optional()
    .describe("In place of the file's name. It also makes a playlist of any table"),
  ratingScale: z.coerce
    .number()
    .min(1)
    .max(1000)
    .optional()
    .describe("The best rating in a table or in beets' database"),
  dates: z.enum(DATE_ORDERS).optional().describe('Whether the day or the month comes first in a table'),
});
const count = z.int();
const notes = z.array(z.object({ line: count.nullable(), text: z.string(), reason: z.string() }));
const importSummary = z.object({
  format: z.enum(IMPORT_FORMATS),
  ...{ added: count, updated: count, unchanged: count, missing: count, listening: count, skipped: count },
  playlists: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      outcome: z.enum(['created', 'updated', 'unchanged']),
      tracks: count.nullable(),
    }),
  ),
  unmatched: notes,
  awaited: notes.describe("Rhythmbox's songs that are kept as missing tracks"),
  matched: count,
  dryRun: z.boolean(),
  batch: z.string().nullable().describe('What undo takes'),
  nameInFile: z.string().nullable(),
  users: z.array(z.object({ name: z.string(), givenTo: z.string().nullable() })),
}) satisfies z.ZodType<ImportSummary>;
const missingQuery = z.object({ all: z.stringbool().optional().describe('Include missing tracks') });
const exportQuery = missingQuery.extend({
  format: z.enum([...PLAYLIST_FILE_FORMATS, 'rhythmbox']).default('m3u8'),
});

@Controller('api')
export class ImportingController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Post('imports')
  @Route(
    importFile,
    'Import the file in the body: your playlists, ratings and plays up to 32 MiB, or as an admin any known format up to 256 MiB',
    { answers: importSummary },
  )
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  upload(
    @SignedIn() caller: Caller,
    @Query({ schema: importQuery }) query: z.infer<typeof importQuery>,
    @Req() request: Request,
  ): Promise<ImportSummary> {
    const maps = [query.map ?? []].flat().map(parseFolderMap);
    const { encoding, dryRun, playlistName, ratingScale, dates: dateOrder } = query;
    const options = {
      ...{ maps, encoding, dryRun, playlistName, ratingScale, dateOrder },
      ...{ forUser: query.for, fromUser: query.from, uploadedAs: query.name },
    };
    const maxBytes = hasRole(caller, 'admin') ? MAX_ADMIN_UPLOAD_BYTES : MAX_PLAYLIST_FILE_BYTES;
    return withUpload(request, maxBytes, (path) => importFile(this.library, caller, path, options));
  }

  @Post('imports/tag-ratings')
  @Route(importTagRatings, "Take over the ratings and play counts in the files' tags", {
    answers: importSummary,
  })
  fromTags(
    @SignedIn() caller: Caller,
    @Query({ schema: receivingQuery }) query: z.infer<typeof receivingQuery>,
  ): Promise<ImportSummary> {
    return importTagRatings(this.library, caller, { forUser: query.for, dryRun: query.dryRun });
  }

  @Get('playlists/:id/export')
  @Route(exportPlaylist, 'A playlist as a file', { produces: '*/*' })
  async exportOne(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: exportQuery }) { format, all }: z.infer<typeof exportQuery>,
    @Res() response: Response,
  ): Promise<void> {
    sendFile(response, await exportPlaylist(this.library, caller, id, format, all));
  }

  @Get('rhythmbox/playlists.xml')
  @Route(exportRhythmboxPlaylists, 'All your playlists, for Rhythmbox', { produces: 'application/xml' })
  async exportAll(
    @SignedIn() caller: Caller,
    @Query({ schema: missingQuery }) { all }: z.infer<typeof missingQuery>,
    @Res() response: Response,
  ): Promise<void> {
    sendFile(response, await exportRhythmboxPlaylists(this.library, caller, all));
  }
}

function sendFile(response: Response, { fileName, mediaType, text }: ExportedPlaylists): void {
  response.attachment(fileName).type(mediaType).send(text);
}
