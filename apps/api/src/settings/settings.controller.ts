import { SETTING_KEYS, settingNamed } from '@ledgerline/domain';
import type { Settings } from '@ledgerline/domain';
import { changeSetting, LIBRARY, readSettings } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { Body, Controller, Get, Inject, Param, Put } from '@nestjs/common';
import { z } from 'zod';
import { Route } from '../http/route';

const value = z.union([z.string().max(2000), z.number(), z.boolean()], 'give text, a number, true or false');
const settings = z.object(Object.fromEntries(SETTING_KEYS.map((key) => [key, value])));
const setting = z.object({ key: z.enum(SETTING_KEYS), value });
const change = z.strictObject({ value });

@Controller('api/config')
export class SettingsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route({ role: 'admin', summary: 'Every setting', answers: settings })
  list(): Promise<Settings> {
    return readSettings(this.library.store);
  }

  @Get(':key')
  @Route({ role: 'admin', summary: 'One setting', answers: setting })
  async get(@Param('key', { schema: z.string() }) name: string): Promise<z.infer<typeof setting>> {
    const key = settingNamed(name);
    return { key, value: (await readSettings(this.library.store))[key] };
  }

  @Put(':key')
  @Route({ role: 'admin', summary: 'Change a setting', answers: setting })
  set(
    @Param('key', { schema: z.string() }) name: string,
    @Body({ schema: change }) body: z.infer<typeof change>,
  ): Promise<z.infer<typeof setting>> {
    return changeSetting(this.library.store, name, String(body.value));
  }
}
