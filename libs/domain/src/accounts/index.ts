export * from './roles';
export * from './source-access';
