import type { Caller, DeviceSyncStatus } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import {
  addDevice,
  cancelDeviceSync,
  changeDevice,
  deferDeviceSync,
  getDevice,
  listDevices,
  previewDeviceSync,
  removeDevice,
  requestDeviceSync,
} from '@ledgerline/transfer';
import type { DevicePreview, DeviceView } from '@ledgerline/transfer';
import { Body, Controller, Delete, Get, Inject, Patch, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import {
  device,
  deviceChange,
  devicePlan,
  deviceSync,
  newDevice,
  planQuery,
  removedDevice,
} from './device-schemas';

@Controller('api/devices')
export class DevicesController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get()
  @Route(listDevices, 'Every device, with its state', { answers: itemsOf(device) })
  async list(@SignedIn() caller: Caller): Promise<Items<DeviceView>> {
    return { items: await listDevices(this.library, caller) };
  }

  @Post()
  @Route(addDevice, 'Make a folder on the server a device', { status: 201, answers: device })
  add(
    @SignedIn() caller: Caller,
    @Body({ schema: newDevice }) body: z.infer<typeof newDevice>,
  ): Promise<DeviceView> {
    return addDevice(this.library, caller, body);
  }

  @Get(':id')
  @Route(getDevice, 'One device, with its state', { answers: device })
  get(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<DeviceView> {
    return getDevice(this.library, caller, id);
  }

  @Patch(':id')
  @Route(changeDevice, 'Change the settings given', { answers: device })
  change(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: deviceChange }) body: z.infer<typeof deviceChange>,
  ): Promise<DeviceView> {
    return changeDevice(this.library, caller, id, body);
  }

  @Delete(':id')
  @Route(removeDevice, 'Forget a device; its files stay', { answers: removedDevice })
  async remove(
    @SignedIn() caller: Caller,
    @PathPart('id') given: string,
  ): Promise<z.infer<typeof removedDevice>> {
    const { id, name } = await removeDevice(this.library, caller, given);
    return { id, name };
  }

  @Get(':id/plan')
  @Route(previewDeviceSync, 'What a sync would do now, and its size', { answers: devicePlan })
  async plan(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: planQuery }) { limit }: z.infer<typeof planQuery>,
  ): Promise<DevicePreview> {
    const preview = await previewDeviceSync(this.library, caller, id, this.signal);
    return { ...preview, steps: preview.steps.slice(0, limit) };
  }

  @Get(':id/sync')
  @Route(getDevice, 'How the latest sync stands', { answers: deviceSync })
  async progress(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<DeviceSyncStatus> {
    return (await getDevice(this.library, caller, id)).sync;
  }

  @Post(':id/sync')
  @Route(
    requestDeviceSync,
    'Start or resume a sync, which a transcoder worker runs once the device is plugged in',
    { status: 202, answers: deviceSync },
  )
  async sync(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<DeviceSyncStatus> {
    return (await requestDeviceSync(this.library, caller, id)).sync;
  }

  @Post(':id/defer')
  @Route(deferDeviceSync, 'Stop syncing until a sync is asked for', { answers: deviceSync })
  async defer(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<DeviceSyncStatus> {
    return (await deferDeviceSync(this.library, caller, id)).sync;
  }

  @Post(':id/cancel')
  @Route(cancelDeviceSync, 'Stop the sync that is under way; what it wrote stays', { answers: deviceSync })
  async cancel(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<DeviceSyncStatus> {
    return (await cancelDeviceSync(this.library, caller, id)).sync;
  }
}
