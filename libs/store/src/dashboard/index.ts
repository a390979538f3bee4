export { batchesBefore, eventsAt, eventsOfBatch, reversalsOf, tallyBatches } from './activity';
export type { BatchTally } from './activity';
export * from './figures';
