export { loadDevices, loadDeviceSync, saveDeviceSync } from './devices';
