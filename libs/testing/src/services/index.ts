export * from './command';
export * from './describe';
export * from './fixture-process';
export { tempFolder } from './janitor';
export { CORPUS_FOLDER, findPostgresProgram, findProgram, freePort, PROJECT_FOLDER } from './machine';
export * from './postgres';
export * from './redis';
export * from './test-process';
export * from './wait-for';
