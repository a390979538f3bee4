import { z } from 'zod';
import { addressOf, STAND_IN_ADDRESS, type Grant } from '../oauth';
import { driveError, Refusal, type Answer } from '../server/messages';
import type { DriveItem } from './items';

const newPermission = z.object({ type: z.literal('user'), role: z.string(), emailAddress: z.email() });

function resource(emailAddress: string, role: string): object {
  return { id: idOf(emailAddress), type: 'user', role, emailAddress };
}

function idOf(address: string): string {
  return Buffer.from(address).toString('hex');
}

export function listPermissions({ people, isReadOnly }: DriveItem, grant: Grant): object[] {
  const roles = new Map([
    [STAND_IN_ADDRESS, 'owner'],
    ...(grant.isServiceAccount ? [[addressOf(grant), isReadOnly ? 'reader' : 'writer'] as const] : []),
    ...(people ?? []),
  ]);
  return [...roles].map(([address, role]) => resource(address, role));
}

export function addPermission(item: DriveItem, body: unknown): object {
  const { data } = newPermission.safeParse(body);
  if (!data) throw new Refusal(driveError(400, 'invalidSharingRequest', 'The address is invalid.'));
  (item.people ??= new Map()).set(data.emailAddress.toLowerCase(), data.role);
  return resource(data.emailAddress, data.role);
}

export function removePermission({ people }: DriveItem, path: string): Answer {
  const address = [...(people?.keys() ?? [])].find((one) => path.endsWith(`/${idOf(one)}`));
  return address && people?.delete(address)
    ? { status: 204 }
    : driveError(404, 'notFound', 'Permission not found.');
}
