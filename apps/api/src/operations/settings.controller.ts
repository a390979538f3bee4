import { SETTING_KEYS, settingNamed, type Caller, type Settings } from '@ledgerline/domain';
import { changeSetting, getSettings, LIBRARY, unsetSetting, type Library } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Put } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { PathPart } from '../http/schemas';

const value = z.union([z.string().max(2000), z.number(), z.boolean()], 'give text, a number, true or false');
const settings = z.object(Object.fromEntries(SETTING_KEYS.map((key) => [key, value])));
const setting = z.object({ key: z.enum(SETTING_KEYS), value });
const change = z.strictObject({ value });

@Controller('api/config')
export class SettingsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(getSettings, 'Every setting', { answers: settings })
  list(@SignedIn() caller: Caller): Promise<Settings> {
    return getSettings(this.library, caller);
  }

  @Get(':key')
  @Route(getSettings, 'One setting', { answers: setting })
  async get(@SignedIn() caller: Caller, @PathPart('key') name: string): Promise<z.infer<typeof setting>> {
    const key = settingNamed(name);
    return { key, value: (await getSettings(this.library, caller))[key] };
  }

  @Put(':key')
  @Route(changeSetting, 'Change a setting', { answers: setting })
  set(
    @SignedIn() caller: Caller,
    @PathPart('key') name: string,
    @Body({ schema: change }) body: z.infer<typeof change>,
  ): Promise<z.infer<typeof setting>> {
    return changeSetting(this.library, caller, name, String(body.value));
  }

  @Delete(':key')
  @Route(unsetSetting, 'Give a setting its default again', { answers: setting })
  unset(@SignedIn() caller: Caller, @PathPart('key') name: string): Promise<z.infer<typeof setting>> {
    return unsetSetting(this.library, caller, name);
  }
}
