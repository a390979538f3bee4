import { proveAbsence } from './absence';
import { isRetryDue, mergeTargets } from './scan-request';

const known = (path, mount?) => ({ trackId: path, status: 'present', place: { sourceId: 's', path, mount } });
const goneOf = (unlisted, listing, confirmed = false) =>
  proveAbsence(unlisted, { files: [], gaps: [], ...listing }, confirmed).gone.map((one) => one.trackId);

test('a folder that failed to list proves nothing, whatever the owner confirms', () => {
  const gaps = [{ path: 'a', message: 'permission is denied', failed: true }];
  expect(goneOf([known('a/1.mp3'), known('ab/1.mp3')], { gaps }, true)).toEqual(['ab/1.mp3']);
});

test('a disk mounted inside the source proves an absence only while it shows music', () => {
  const onDisk = [known('usb/1.mp3', 'usb')];
  expect(goneOf(onDisk, { files: [known('2.mp3')] })).toEqual([]);
  expect(goneOf(onDisk, { files: [known('usb/2.mp3', 'usb')] })).toEqual(['usb/1.mp3']);
  expect(goneOf(onDisk, { files: [known('2.mp3')] }, true)).toEqual(['usb/1.mp3']);
});

test('merged requests keep a confirmed removal to its own paths', () => {
  expect(
    mergeTargets([
      { sourceId: 's', paths: ['a/b'] },
      { sourceId: 's', paths: ['c'], allowEmpty: true },
      { sourceId: 's', paths: ['a', 'ab'] },
    ]),
  ).toEqual([
    { sourceId: 's', paths: ['a', 'ab'] },
    { sourceId: 's', paths: ['c'], allowEmpty: true },
  ]);
});

test('a source that keeps failing is tried ever less often, up to a limit', () => {
  expect([0, 1, 2, 3].map((failures) => isRetryDue(failures, 10, 10))).toEqual([false, true, true, false]);
  expect(isRetryDue(1000, 640, 10)).toBe(true);
});
