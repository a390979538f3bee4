import { z } from 'zod';
import { bodyOf, jsonOf } from '../transport/exchange';
import { COSTS, type CallDrive } from './drive-calls';
import { followPages, nullIfNotFound } from './listing';

const permission = z.object({
  id: z.string(),
  /** `user`, `group`, `domain` or `anyone`. */
  type: z.string(),
  /** Such as `owner`, `writer` or `reader`. */
  role: z.string(),
  emailAddress: z.string().optional(),
  domain: z.string().optional(),
});
const permissionPage = z.object({ permissions: z.array(permission), nextPageToken: z.string().optional() });
const FIELDS = Object.keys(permission.shape).join(',');

export type DrivePermission = z.infer<typeof permission>;

/** Who may open a file. */
export class Sharing {
  constructor(private readonly call: CallDrive) {}

  async listPermissions(fileId: string, signal?: AbortSignal): Promise<DrivePermission[]> {
    const all: DrivePermission[] = [];
    await followPages(undefined, async (pageToken) => {
      const fields = `nextPageToken,permissions(${FIELDS})`;
      const page = await this.call({
        subject: `the sharing of ${fileId}`,
        cost: COSTS.list,
        signal,
        send: (api, options) =>
          api.permissions.list({ fileId, pageToken, fields, supportsAllDrives: true }, options),
        read: bodyOf(permissionPage),
      });
      all.push(...page.permissions);
      return page.nextPageToken;
    });
    return all;
  }

  /** Google sends the address an e-mail with the link. */
  async addEditor(fileId: string, emailAddress: string, signal?: AbortSignal): Promise<void> {
    const requestBody = { type: 'user', role: 'writer', emailAddress };
    await this.call({
      subject: `sharing with ${emailAddress}`,
      cost: COSTS.edit,
      isWrite: true,
      signal,
      send: (api, options) =>
        api.permissions.create({ fileId, requestBody, fields: FIELDS, supportsAllDrives: true }, options),
      read: bodyOf(permission),
    });
  }

  /** One that is gone already counts as removed, so this is safe to repeat. */
  async removePermission(fileId: string, permissionId: string, signal?: AbortSignal): Promise<void> {
    await nullIfNotFound(
      this.call({
        subject: `the sharing of ${fileId}`,
        cost: COSTS.edit,
        signal,
        send: (api, options) =>
          api.permissions.delete({ fileId, permissionId, supportsAllDrives: true }, options),
        read: jsonOf,
      }),
    );
  }
}
