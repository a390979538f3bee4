export * from './accounts';
export type { DriveQuirks, StandInDrive } from './drive/stand-in-drive';
export { FAULT_NAMES, faultsFor } from './server/fault-catalogue';
export type { FaultChoice, FaultName } from './server/fault-catalogue';
export type { RequestMatcher, StandInCall, StandInRequest } from './server/messages';
export type { StandInSpreadsheet } from './sheets/stand-in-sheets';
export type { StandInTab } from './sheets/stand-in-tab';
export * from './stand-in';
