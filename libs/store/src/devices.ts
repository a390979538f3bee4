import { isDeviceEvent, NEVER_SYNCED } from '@ledgerline/domain';
import type { Device, DeviceSyncRecord } from '@ledgerline/domain';
import type { Database, Projection, Transaction } from './database/database';
import { upsertRows } from './database/sql';

export const deviceProjection: Projection = {
  table: 'devices',
  apply: async (tx, events) => {
    for (const { type, data } of events.filter(isDeviceEvent)) {
      if (type === 'DeviceRemoved') await tx.prisma.$executeRaw`DELETE FROM devices WHERE id = ${data.id}`;
      else await upsertRows(tx, 'devices', ['id'], [{ id: data.id, state: JSON.stringify(data) }]);
    }
  },
};

/** Every device, by name. */
export async function loadDevices({ prisma }: Database): Promise<Device[]> {
  const rows = await prisma.$queryRaw<{ state: string }[]>`SELECT state FROM devices ORDER BY id`;
  return rows
    .map((row) => JSON.parse(row.state) as Device)
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

export async function loadDeviceSync({ prisma }: Database, deviceId: string): Promise<DeviceSyncRecord> {
  const [row] = await prisma.$queryRaw<{ status: string }[]>`
    SELECT status FROM device_syncs WHERE device_id = ${deviceId}`;
  return row ? (JSON.parse(row.status) as DeviceSyncRecord) : NEVER_SYNCED;
}

/** Null removes the record. */
export async function saveDeviceSync(
  tx: Transaction,
  deviceId: string,
  record: DeviceSyncRecord | null,
): Promise<void> {
  if (record === null) await tx.prisma.$executeRaw`DELETE FROM device_syncs WHERE device_id = ${deviceId}`;
  else
    await upsertRows(
      tx,
      'device_syncs',
      ['device_id'],
      [{ device_id: deviceId, status: JSON.stringify(record) }],
    );
}
