import { inMessage, invalid, parseKeyFile, type Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import {
  composeTarget,
  deleteTarget,
  describeTarget,
  getTarget,
  listTargets,
  saveTarget,
  targetIn,
} from '@ledgerline/transfer';
import type { ReadableItems, TargetDetails } from '@ledgerline/transfer';
import { Body, Controller, Delete, Get, Inject, Param, Post, Put, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { fileText, nameParameter, readableItemsOf, targetSchema, targetToSave } from './encoding-schemas';

const inCategory = z.strictObject({ category: z.string().optional() });
type InCategory = z.infer<typeof inCategory>;

@Controller('api/targets')
export class TargetsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route('admin', 'Every encoding target', { answers: readableItemsOf(targetSchema) })
  list(@Query({ schema: inCategory }) { category }: InCategory): Promise<ReadableItems<TargetDetails>> {
    return listTargets(this.library, category);
  }

  @Post('parse')
  @Route('admin', 'Check the text of a .gep file', { answers: targetSchema })
  parse(@Body({ schema: fileText }) { text }: z.infer<typeof fileText>): Promise<TargetDetails> {
    return describeTarget(this.library, targetIn(this.library, parseKeyFile(text)));
  }

  @Get(':name')
  @Route('admin', 'One encoding target', { answers: targetSchema })
  async get(
    @Param('name', nameParameter) name: string,
    @Query({ schema: inCategory }) filter: InCategory,
  ): Promise<TargetDetails> {
    return describeTarget(this.library, await getTarget(this.library, name, filter));
  }

  @Put(':name')
  @Route(saveTarget, 'Save or replace an encoding target', { answers: targetSchema })
  async save(
    @SignedIn() caller: Caller,
    @Param('name', nameParameter) name: string,
    @Body({ schema: targetToSave }) body: z.infer<typeof targetToSave>,
  ): Promise<TargetDetails> {
    const file =
      'text' in body ? parseKeyFile(body.text) : await composeTarget(this.library, { ...body, name });
    const written = targetIn(this.library, file).target.name;
    if (written !== name)
      throw invalid(`The text is of the target ${written}, not ${inMessage(name)}. Save it as that.`);
    return saveTarget(this.library, caller, file, { force: true });
  }

  @Delete(':name')
  @Route(deleteTarget, 'Delete a saved encoding target', { status: 204 })
  remove(
    @SignedIn() caller: Caller,
    @Param('name', nameParameter) name: string,
    @Query({ schema: inCategory }) { category }: InCategory,
  ): Promise<void> {
    return deleteTarget(this.library, caller, name, category);
  }
}
