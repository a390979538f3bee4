export * from './app-passwords';
export * from './browser-sessions';
export * from './change-user';
export * from './links';
export { MAX_PASSWORD_LENGTH, MIN_CHOSEN_PASSWORD_LENGTH } from './passwords';
export * from './sign-in';
export * from './tokens';
export {
  accountOf,
  accountsOf,
  actingUser,
  addUser,
  needsSetup,
  requireEverySource,
  requireRole,
  userActingAs,
  userNamed,
} from './users';
