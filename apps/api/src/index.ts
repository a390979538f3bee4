export { startApi } from './start-api';
export type { ListenAddress, RunningApi } from './start-api';
