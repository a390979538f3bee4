export * from './change-devices';
export * from './device-view';
export { findDevice } from './find-device';
export * from './follow-devices';
export { DEVICE_STEP_ACTIONS, previewDeviceSync } from './preview-sync';
export type { DevicePreview, DeviceStep } from './preview-sync';
export * from './sync-device';
export { cancelDeviceSync, deferDeviceSync, requestDeviceSync } from './sync-state';
