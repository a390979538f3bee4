export * from './account-links';
export * from './browser-sessions';
export * from './sign-in-debts';
export * from './source-access';
export * from './tokens';
export * from './users';
export * from './webhook-secrets';
