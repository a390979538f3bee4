import type { LeaseOptions } from '@ledgerline/store';
import { tell } from '../terminal/output';

export const AFTER_OTHER_WORK: LeaseOptions = {
  onWait: () => tell('Waiting for a scan or a sync to finish.'),
};
