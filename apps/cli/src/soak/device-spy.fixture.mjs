// Loaded into each process of a soak. It notes which process renames or removes what on the device.
import { appendFileSync, promises } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { SOAK_DEVICE: device = '', SOAK_DEVICE_LOG: log = '' } = process.env;
const { rename, rm } = promises;

/** @param {unknown} path */
function note(path) {
  if (String(path).startsWith(`${device}/`))
    appendFileSync(log, `${process.pid} ${String(path).slice(device.length + 1)}\n`);
}

promises.rename = (from, to) => {
  note(to);
  return rename(from, to);
};
promises.rm = (path, options) => {
  note(path);
  return rm(path, options);
};
syncBuiltinESMExports();
