const Runtime = require('jest-runtime').default;

/**
 * Jest keeps one flag for "a test is running", and refuses `import()` while it is off. Any test or hook that
 * ends turns it off, even while a concurrent test or a job that a hook started still runs. The product loads
 * its large libraries lazily, so the flag stays on here. An import after the file's teardown is still refused.
 */
module.exports = class extends Runtime {
  /** @override */
  leaveTestCode() {}
};
