import { lazy } from 'react';

export { AccountGate } from './account-gate';
export { useUser } from './visitor';
export const AccountPage = lazy(async () => ({ default: (await import('./account-page')).AccountPage }));
