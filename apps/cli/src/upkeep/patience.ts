import type { LeaseOptions } from '@ledgerline/library';
import { tell } from '../terminal/output';

export const AFTER_OTHER_WORK: LeaseOptions = {
  onWait: () => tell('Waiting for a scan or a sync to finish.'),
};
