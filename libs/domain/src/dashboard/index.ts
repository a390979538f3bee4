export * from './attention';
export * from './figures';
export * from './oversight';
export * from './sentences';
export * from './wording';
