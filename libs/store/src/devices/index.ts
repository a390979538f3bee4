export * from './device-tasks';
export { loadDevices, loadDeviceSync, saveDeviceSync } from './devices';
