import { hasRole, MAX_PLAYLIST_FILE_BYTES, parseFolderMap, PLAYLIST_FILE_FORMATS } from '@ledgerline/domain';
import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { IMPORT_FORMATS, type ImportSummary } from '@ledgerline/sources';
import { exportPlaylist, exportRhythmboxPlaylists, importFile } from '@ledgerline/upkeep';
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
const importQuery = z.object({
  name: text.default('Imported').describe("The file's name, which a playlist is named after"),
  map: z
    .union([text, z.array(text).max(100)])
    .optional()
    .describe('`OLD=NEW`, for a folder that has moved'),
  encoding: text.optional().describe('For a file that is neither Unicode nor Windows-1252'),
  for: text.optional().describe('For an admin: the user who gets the ratings, plays and playlists'),
});
const count = z.int();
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
  unmatched: z.array(z.object({ line: count.nullable(), text: z.string(), reason: z.string() })),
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
    'Import the file in the body: playlists up to 32 MiB, or as an admin any known format up to 256 MiB',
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
    const options = { maps, encoding: query.encoding, forUser: query.for, uploadedAs: query.name };
    const maxBytes = hasRole(caller, 'admin') ? MAX_ADMIN_UPLOAD_BYTES : MAX_PLAYLIST_FILE_BYTES;
    return withUpload(request, maxBytes, (path) => importFile(this.library, caller, path, options));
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
