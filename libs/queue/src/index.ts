export * from './embedded/embedded-queue';
export * from './job-queue';
export * from './loop';
export * from './redis/open-redis-queue';
