import { forbidden, requireRole, type Caller, type Role } from '@ledgerline/domain';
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
export type UseCase<Args extends unknown[], Result> = Work<Args, Result> & { readonly access: Access };

type Work<Args extends unknown[], Result> = (
  library: Library,
  caller: Caller,
  ...args: Args
) => Promise<Result>;

/** Makes use cases that refuse a caller without the access. Their `work` keeps to the caller's sources. */
function useCases(
  access: Access,
): <Args extends unknown[], Result>(work: Work<Args, Result>) => UseCase<Args, Result> {
  return (work) => {
    const run: typeof work = async (library, caller, ...args) => {
      await requireAccess(library, caller, access);
      return work(library, caller, ...args);
    };
    return Object.assign(run, { access });
  };
}

export const forListeners = useCases({ role: 'listener' });
export const forEditors = useCases({ role: 'editor' });
export const forWholeLibraryEditors = useCases({ role: 'editor', everySource: true });
export const forAdmins = useCases({ role: 'admin' });

export async function requireAccess({ store }: Library, caller: Caller, access: Access): Promise<void> {
  requireRole(caller, access.role);
  if (!access.everySource || (await allowedSourceIds(store, caller.id)) === null) return;
  throw forbidden('This spans every source, and you have only some of them. Ask an admin.');
}
