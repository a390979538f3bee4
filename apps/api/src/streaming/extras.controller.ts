import {
  EXTRA_KINDS,
  MUSICBRAINZ_ENTITIES,
  type Caller,
  type Chapter,
  type Lyrics,
} from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { trackExtras, type TrackExtras } from '@ledgerline/sources';
import { Controller, Get, Inject, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { PathPart } from '../http/schemas';

const origin = z.enum(['tags', 'file']).describe("The audio file's tags, or another file");
const problems = z.array(z.string()).describe('What could not be read, each on one line');
const lyricsList = z
  .array(
    z.object({
      origin,
      language: z.string().nullable(),
      synced: z.boolean(),
      lines: z.array(z.object({ startMs: z.int().nullable(), text: z.string() })),
    }),
  )
  .describe('The best first');

const chapterList = z.array(z.object({ title: z.string(), startMs: z.int(), endMs: z.int().nullable() }));

const extrasSchema = z.object({
  lyrics: lyricsList.optional(),
  art: z.object({ origin, name: z.string(), version: z.string() }).nullish(),
  musicbrainz: z.partialRecord(z.enum(MUSICBRAINZ_ENTITIES), z.array(z.string())).optional(),
  chapters: chapterList.optional(),
  problems,
});

const lyricsQuery = z.strictObject({
  encoding: z
    .string()
    .max(40)
    .optional()
    .describe('Of an .lrc file that is neither Unicode nor Windows-1252'),
});

const extrasQuery = lyricsQuery.extend({
  kinds: z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(z.enum(EXTRA_KINDS)))
    .optional()
    .describe(`Any of ${EXTRA_KINDS.join(', ')}, with commas between; all unless given`),
});

@Controller('api/tracks/:id')
export class ExtrasController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('extras')
  @Route(trackExtras, "A track's lyrics, art, MusicBrainz ids and chapters, read from its files", {
    answers: extrasSchema,
  })
  extras(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: extrasQuery }) query: z.infer<typeof extrasQuery>,
  ): Promise<TrackExtras> {
    return trackExtras(this.library, caller, id, { ...query });
  }

  @Get('chapters')
  @Route(trackExtras, "A track's chapters, in order", { answers: z.object({ items: chapterList, problems }) })
  async chapters(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
  ): Promise<{ items: Chapter[]; problems: string[] }> {
    const found = await trackExtras(this.library, caller, id, { kinds: ['chapters'] });
    return { items: found.chapters ?? [], problems: found.problems };
  }

  @Get('lyrics')
  @Route(trackExtras, "A track's lyrics, from an .lrc file and from its tags", {
    answers: z.object({ items: lyricsList, problems }),
  })
  async lyrics(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: lyricsQuery }) { encoding }: z.infer<typeof lyricsQuery>,
  ): Promise<{ items: Lyrics[]; problems: string[] }> {
    const found = await trackExtras(this.library, caller, id, {
      kinds: ['lyrics'],
      encoding,
    });
    return { items: found.lyrics ?? [], problems: found.problems };
  }
}
