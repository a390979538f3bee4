export * from './source-access';
export * from './tokens';
export * from './users';
export * from './webhook-secrets';
