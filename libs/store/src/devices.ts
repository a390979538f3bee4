import { isDeviceEvent, NEVER_SYNCED, type Device, type DeviceSyncRecord } from '@ledgerline/domain';
import type { Database, Projection, Transaction } from './database/database';

export const deviceProjection: Projection = {
  table: 'devices',
  apply: async (tx, events) => {
    for (const { type, data } of events.filter(isDeviceEvent)) {
      await tx.prisma.device.deleteMany({ where: { id: data.id } });
      if (type !== 'DeviceRemoved')
        await tx.prisma.device.create({ data: { id: data.id, state: JSON.stringify(data) } });
    }
  },
};

/** Every device, by name. */
export async function loadDevices({ prisma }: Database): Promise<Device[]> {
  const rows = await prisma.device.findMany({ orderBy: { id: 'asc' } });
  return rows
    .map((row) => JSON.parse(row.state) as Device)
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

export async function loadDeviceSync({ prisma }: Database, deviceId: string): Promise<DeviceSyncRecord> {
  const row = await prisma.deviceSync.findUnique({ where: { deviceId } });
  return row ? (JSON.parse(row.status) as DeviceSyncRecord) : NEVER_SYNCED;
}

/** Null removes the record. */
export async function saveDeviceSync(
  tx: Transaction,
  deviceId: string,
  record: DeviceSyncRecord | null,
): Promise<void> {
  const row = { deviceId, status: JSON.stringify(record) };
  if (record === null) await tx.prisma.deviceSync.deleteMany({ where: { deviceId } });
  else await tx.prisma.deviceSync.upsert({ where: { deviceId }, create: row, update: row });
}
