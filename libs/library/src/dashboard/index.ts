export * from './activity';
export * from './attention';
export * from './failed-jobs';
export * from './figures';
export * from './server-folders';
