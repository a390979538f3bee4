import { parseKeyFile, type Caller, type Preset } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import {
  deletePreset,
  importPresets,
  listPresetElements,
  listPresets,
  readPresetFile,
  renamePreset,
  savePreset,
} from '@ledgerline/transfer';
import type { PresetElement, ReadableItems } from '@ledgerline/transfer';
import { Body, Controller, Delete, Get, Inject, Param, Patch, Post, Put, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, type Items } from '../http/schemas';
import {
  fileText,
  nameParameter,
  presetElementSchema,
  presetSchema,
  presetToSave,
  readableItemsOf,
} from './encoding-schemas';

const ofElement = z.strictObject({ element: z.string().optional().describe('Such as lamemp3enc, or mp3') });
const fileToImport = fileText.extend({
  force: z.boolean().optional().describe('Replaces presets of the same name'),
});
const newName = z.strictObject({ name: z.string() });

@Controller('api/presets')
export class PresetsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route('admin', 'Encoder presets', { answers: readableItemsOf(presetSchema) })
  list(@Query({ schema: ofElement }) { element }: z.infer<typeof ofElement>): Promise<ReadableItems<Preset>> {
    return listPresets(this.library, element);
  }

  @Get('elements')
  @Route('admin', 'The elements that take presets, with their settings', {
    answers: itemsOf(presetElementSchema),
  })
  elements(): Items<PresetElement> {
    return { items: listPresetElements() };
  }

  @Post('parse')
  @Route('admin', 'Read the text of a .prs file', { answers: itemsOf(presetSchema) })
  parse(@Body({ schema: fileText }) { text }: z.infer<typeof fileText>): Items<Preset> {
    return { items: readPresetFile(parseKeyFile(text)) };
  }

  @Post()
  @Route(importPresets, 'Save the presets in the text of a .prs file', {
    status: 201,
    answers: itemsOf(presetSchema),
  })
  async import(
    @SignedIn() caller: Caller,
    @Body({ schema: fileToImport }) { text, force }: z.infer<typeof fileToImport>,
  ): Promise<Items<Preset>> {
    return { items: await importPresets(this.library, caller, parseKeyFile(text), { force }) };
  }

  @Put(':element/:name')
  @Route(savePreset, 'Save or replace a preset', { answers: presetSchema })
  save(
    @SignedIn() caller: Caller,
    @Param('element', nameParameter) element: string,
    @Param('name', nameParameter) name: string,
    @Body({ schema: presetToSave }) body: z.infer<typeof presetToSave>,
  ): Promise<Preset> {
    const settings = Object.fromEntries(
      Object.entries(body.settings).map(([key, value]) => [key, String(value)]),
    );
    return savePreset(this.library, caller, element, name, { settings, meta: body.meta, replace: true });
  }

  @Patch(':element/:name')
  @Route(renamePreset, 'Rename a saved preset', { answers: presetSchema })
  rename(
    @SignedIn() caller: Caller,
    @Param('element', nameParameter) element: string,
    @Param('name', nameParameter) name: string,
    @Body({ schema: newName }) body: z.infer<typeof newName>,
  ): Promise<Preset> {
    return renamePreset(this.library, caller, element, name, body.name);
  }

  @Delete(':element/:name')
  @Route(deletePreset, 'Delete a saved preset', { status: 204 })
  remove(
    @SignedIn() caller: Caller,
    @Param('element', nameParameter) element: string,
    @Param('name', nameParameter) name: string,
  ): Promise<void> {
    return deletePreset(this.library, caller, element, name);
  }
}
