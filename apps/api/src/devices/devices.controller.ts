import type { Actor, Device, DeviceSyncStatus } from '@ledgerline/domain';
import { LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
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
  viewDevice,
} from '@ledgerline/transfer';
import type { DevicePreview, DeviceView } from '@ledgerline/transfer';
import { Body, Controller, Delete, Get, Inject, Param, Patch, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { CurrentActor } from '../access/access';
import { STOPPING } from '../http/listening';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import {
  device,
  deviceChange,
  devicePlan,
  deviceSync,
  newDevice,
  planQuery,
  removedDevice,
} from './device-schemas';

const DeviceId = (): ParameterDecorator => Param('id', { schema: z.string() });

@Controller('api/devices')
export class DevicesController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Get()
  @Route({ role: 'admin', summary: 'Every device, with its state', answers: itemsOf(device) })
  async list(): Promise<Items<DeviceView>> {
    return { items: await listDevices(this.library.store) };
  }

  @Post()
  @Route({ role: 'admin', summary: 'Make a folder on the server a device', status: 201, answers: device })
  async add(
    @CurrentActor() actor: Actor,
    @Body({ schema: newDevice }) body: z.infer<typeof newDevice>,
  ): Promise<DeviceView> {
    return viewDevice(this.library.store, await addDevice(this.library, actor, body));
  }

  @Get(':id')
  @Route({ role: 'admin', summary: 'One device, with its state', answers: device })
  get(@DeviceId() id: string): Promise<DeviceView> {
    return getDevice(this.library.store, id);
  }

  @Patch(':id')
  @Route({ role: 'admin', summary: 'Change the settings given', answers: device })
  async change(
    @CurrentActor() actor: Actor,
    @DeviceId() id: string,
    @Body({ schema: deviceChange }) body: z.infer<typeof deviceChange>,
  ): Promise<DeviceView> {
    return viewDevice(this.library.store, await changeDevice(this.library, actor, id, body));
  }

  @Delete(':id')
  @Route({ role: 'admin', summary: 'Forget a device; its files stay', answers: removedDevice })
  async remove(
    @CurrentActor() actor: Actor,
    @DeviceId() given: string,
  ): Promise<z.infer<typeof removedDevice>> {
    const { id, name } = await removeDevice(this.library, actor, given);
    return { id, name };
  }

  @Get(':id/plan')
  @Route({ role: 'admin', summary: 'What a sync would do now, and its size', answers: devicePlan })
  async plan(
    @DeviceId() id: string,
    @Query({ schema: planQuery }) { limit }: z.infer<typeof planQuery>,
  ): Promise<DevicePreview> {
    const preview = await previewDeviceSync(this.library, id, this.signal);
    return { ...preview, steps: preview.steps.slice(0, limit) };
  }

  @Get(':id/sync')
  @Route({ role: 'admin', summary: 'How the latest sync stands', answers: deviceSync })
  async progress(@DeviceId() id: string): Promise<DeviceSyncStatus> {
    return (await getDevice(this.library.store, id)).sync;
  }

  @Post(':id/sync')
  @Route({
    role: 'admin',
    summary: 'Start or resume a sync, which a transcoder worker runs once the device is plugged in',
    status: 202,
    answers: deviceSync,
  })
  async sync(@DeviceId() id: string): Promise<DeviceSyncStatus> {
    return this.statusOf(await requestDeviceSync(this.library.store, id));
  }

  @Post(':id/defer')
  @Route({ role: 'admin', summary: 'Stop syncing until a sync is asked for', answers: deviceSync })
  async defer(@DeviceId() id: string): Promise<DeviceSyncStatus> {
    return this.statusOf(await deferDeviceSync(this.library.store, id));
  }

  @Post(':id/cancel')
  @Route({
    role: 'admin',
    summary: 'Stop the sync that is under way; what it wrote stays',
    answers: deviceSync,
  })
  async cancel(@DeviceId() id: string): Promise<DeviceSyncStatus> {
    return this.statusOf(await cancelDeviceSync(this.library.store, id));
  }

  private async statusOf(changed: Device): Promise<DeviceSyncStatus> {
    return (await viewDevice(this.library.store, changed)).sync;
  }
}
