export { MAX_PASSWORD_LENGTH } from './passwords';
export * from './tokens';
export * from './users';
