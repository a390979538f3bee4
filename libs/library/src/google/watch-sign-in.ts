import { isGoogleFault } from '@ledgerline/google';
import type { Google, GoogleError } from '@ledgerline/google';

export interface SignInWatcher {
  accepted(): Promise<void>;
  refused(error: GoogleError): Promise<void>;
}

/** Wraps a client, and tells the watcher after each call whether Google accepted the sign-in. */
export function watchSignIn(google: Google, watcher: SignInWatcher): Google {
  const watch = <T>(call: Promise<T>): Promise<T> =>
    call.then(
      async (result) => {
        await watcher.accepted();
        return result;
      },
      async (error: unknown) => {
        if (isGoogleFault(error, 'sign-in-needed')) await watcher.refused(error);
        throw error;
      },
    );
  const watchMethods = <Client extends object>(client: Client): Client =>
    new Proxy(client, {
      get(target, name) {
        const member: unknown = Reflect.get(target, name);
        if (typeof member !== 'function') return member;
        return (...args: unknown[]): unknown => {
          const result: unknown = Reflect.apply(member, target, args);
          return result instanceof Promise ? watch(result) : result;
        };
      },
    });
  return {
    drive: watchMethods(google.drive),
    sheets: watchMethods(google.sheets),
    check: () => watch(google.check()),
  };
}
