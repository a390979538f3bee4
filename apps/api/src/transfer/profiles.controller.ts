import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import {
  deleteProfile,
  describeProfile,
  listBuiltInProfiles,
  listProfiles,
  saveProfile,
} from '@ledgerline/transfer';
import type { ProfileDetails, ProfileSummary, ReadableItems, TargetDetails } from '@ledgerline/transfer';
import { Body, Controller, Delete, Get, Inject, Param, Post, Put } from '@nestjs/common';
import type { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, type Items } from '../http/schemas';
import {
  nameParameter,
  profileDetailsSchema,
  profileRequest,
  profileSummarySchema,
  profileToSave,
  readableItemsOf,
  targetSchema,
} from './encoding-schemas';

@Controller('api/profiles')
export class ProfilesController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('built-in')
  @Route('listener', 'The built-in encoding profiles', { answers: itemsOf(profileSummarySchema) })
  async builtIn(): Promise<Items<ProfileSummary>> {
    return { items: await listBuiltInProfiles() };
  }

  @Get()
  @Route('admin', 'The built-in encoding profiles, and those of every target', {
    answers: readableItemsOf(profileSummarySchema),
  })
  list(): Promise<ReadableItems<ProfileSummary>> {
    return listProfiles(this.library);
  }

  @Post('parse')
  @Route('admin', 'Read a profile, and list its settings', { answers: profileDetailsSchema })
  parse(@Body({ schema: profileRequest }) body: z.infer<typeof profileRequest>): Promise<ProfileDetails> {
    return describeProfile(this.library, body.profile, { overrides: body.overrides });
  }

  @Put(':target/:name')
  @Route(saveProfile, 'Save a profile in a target, which is made if need be', { answers: targetSchema })
  save(
    @SignedIn() caller: Caller,
    @Param('target', nameParameter) target: string,
    @Param('name', nameParameter) name: string,
    @Body({ schema: profileToSave }) body: z.infer<typeof profileToSave>,
  ): Promise<TargetDetails> {
    return saveProfile(this.library, caller, target, { ...body, name });
  }

  @Delete(':target/:name')
  @Route(deleteProfile, 'Take a profile out of a saved target', { status: 204 })
  async remove(
    @SignedIn() caller: Caller,
    @Param('target', nameParameter) target: string,
    @Param('name', nameParameter) name: string,
  ): Promise<void> {
    await deleteProfile(this.library, caller, target, name);
  }
}
