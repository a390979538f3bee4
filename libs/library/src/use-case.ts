import { forbidden, requireRole } from '@ledgerline/domain';
import type { Caller, Role } from '@ledgerline/domain';
import { allowedSourceIds } from '@ledgerline/store';
import type { Library } from './library';

/** Who may do something. */
export interface Access {
  /** The lowest role. */
  role: Role;
  /** It spans the whole library, so it is closed to a user who has only some of the sources. */
  everySource?: boolean;
}

/** An operation that a person can ask for, by any entrance. */
export interface UseCase<Args extends unknown[], Result> {
  (library: Library, caller: Caller, ...args: Args): Promise<Result>;
  readonly access: Access;
}

export const WHOLE_LIBRARY_EDITOR: Access = { role: 'editor', everySource: true };

/**
 * Refuses a caller without the access, and then runs `work`, which keeps to the caller's sources.
 * @__NO_SIDE_EFFECTS__
 */
export function useCase<Args extends unknown[], Result>(
  needed: Role | Access,
  work: (library: Library, caller: Caller, ...args: Args) => Promise<Result>,
): UseCase<Args, Result> {
  const access = typeof needed === 'string' ? { role: needed } : needed;
  const run = async (library: Library, caller: Caller, ...args: Args): Promise<Result> => {
    await requireAccess(library, caller, access);
    return work(library, caller, ...args);
  };
  return Object.assign(run, { access });
}

export async function requireAccess({ store }: Library, caller: Caller, access: Access): Promise<void> {
  requireRole(caller, access.role);
  if (!access.everySource || (await allowedSourceIds(store, caller.id)) === null) return;
  throw forbidden('This spans every source, and you have only some of them. Ask an admin.');
}
