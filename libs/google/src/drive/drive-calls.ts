import type { drive_v3 } from '@googleapis/drive';
import type { DriveRef } from '@ledgerline/domain';
import type { Call, Caller } from '../transport/caller';
import type { RequestOptions, Send } from '../transport/exchange';
import type { Pacer } from '../transport/pacer';

/** What each kind of call costs in Drive's quota units. */
export const COSTS = { read: 5, edit: 50, list: 100, download: 200 };
export const PAGE_SIZE = 1000;

export interface DriveCall<T> extends Omit<Call<T>, 'service' | 'pacer' | 'send'> {
  /** The items that the call names, whose resource keys go with it. */
  refs?: readonly DriveRef[];
  send(api: drive_v3.Drive, options: RequestOptions): ReturnType<Send>;
}

export type CallDrive = <T>(call: DriveCall<T>) => Promise<T>;

export function driveCalls(caller: Caller, pacer: Pacer): CallDrive {
  let loading: Promise<drive_v3.Drive> | undefined;
  return async (call) => {
    // Built without `auth`: each call carries its token, and the client never looks for credentials.
    const api = await (loading ??= import('@googleapis/drive').then(({ drive }) => drive({ version: 'v3' })));
    const keys = (call.refs ?? []).flatMap(({ id, resourceKey }) =>
      resourceKey ? `${id}/${resourceKey}` : [],
    );
    return caller.call({
      ...call,
      service: 'Google Drive',
      pacer,
      headers: { ...call.headers, ...(keys.length > 0 && { 'X-Goog-Drive-Resource-Keys': keys.join(',') }) },
      send: (options) => call.send(api, options),
    });
  };
}
