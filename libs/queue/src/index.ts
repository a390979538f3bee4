export * from './embedded/embedded-queue';
export type * from './job-queue';
export * from './loop';
export * from './redis/open-redis-queue';
