export * from './attempts';
export * from './roles';
export * from './source-access';
