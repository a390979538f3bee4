export { currentTrace, withTrace } from '@ledgerline/store';
export { CHECK_STATES, checkInstallation, diagnose } from './doctor';
export type { Check } from './doctor';
export { readGauges } from './gauges';
export type { Gauges } from './gauges';
