export * from './tokens';
export * from './users';
export * from './webhook-secrets';
