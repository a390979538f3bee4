import { changeSetting, openQueue } from '@ledgerline/library';
import { makeAudio, startGoogleStandIn, waitFor, type GoogleStandIn } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { pollSources } from '../scan/follow-sources';
import { runWaitingScans } from '../scan/run-waiting-scans';
import { receiveDriveNotification } from './drive-feeds';

let google: GoogleStandIn;
let home: TestLibrary;
let queue, drive, root, a, b, one;
const { signal } = new AbortController();
const song = (title, parent) => drive.addFile(`${title}.mp3`, parent, makeAudio({ tags: { title } }));

/** One turn of the scanner worker, and then the paths of the library. */
async function turn() {
  await pollSources(home.library, queue, signal);
  await runWaitingScans(home.library, { signal, progress: () => undefined });
  return (await home.find({ sort: 'path' })).map((track) => track.location);
}

beforeAll(async () => (google = await startGoogleStandIn({ retryBaseMs: 1 })));
afterAll(() => google.close());
beforeEach(async () => {
  google.reset();
  ({ drive } = google);
  home = await TestLibrary.open(google.env);
  queue = await openQueue(home.library);
  root = drive.addFolder('Music');
  [a, b] = [drive.addFolder('A', root), drive.addFolder('B', root)];
  one = song('One', a);
  song('Two', b);
  await home.scan([`drive:${root}`]);
  google.requests.clear();
});
afterEach(async () => {
  await queue.close();
  await home.library.close();
});

describe("Drive's changes feed", () => {
  test('costs one request when nothing in a source has changed', async () => {
    song('Elsewhere', 'root');
    drive.addDocument('Notes', a);
    await turn();
    expect(google.requests.all('drive').map((request) => request.call)).toEqual(['changes.list']);
  });

  test('brings new, changed, moved and deleted files, and lists only the folders concerned', async () => {
    song('New', drive.addFolder('Deep', drive.addFolder('C', a)));
    drive.replaceContent(one, makeAudio({ tags: { title: 'Retagged' } }));
    expect(await turn()).toEqual(['A/C/Deep/New.mp3', 'A/One.mp3', 'B/Two.mp3']);
    expect(google.requests.all('files.list').filter((request) => request.query.get('q').includes(b))).toEqual(
      [],
    );
    expect(await home.titles()).toContain('Retagged');

    drive.move(one, b);
    expect(await turn()).toEqual(['A/C/Deep/New.mp3', 'B/One.mp3', 'B/Two.mp3']);
    drive.delete(one);
    expect(await turn()).toEqual(['A/C/Deep/New.mp3', 'B/Two.mp3']);
  });

  test('follows a folder that is moved, renamed, trashed, restored, and moved out and in', async () => {
    const { id } = await home.edit('One', { genre: 'Mine' });
    for (const [act, expected] of [
      [() => drive.move(a, b), ['B/A/One.mp3', 'B/Two.mp3']],
      [() => drive.rename(a, 'Z'), ['B/Two.mp3', 'B/Z/One.mp3']],
      [() => drive.trash(a), ['B/Two.mp3']],
      [() => drive.restore(a), ['B/Two.mp3', 'B/Z/One.mp3']],
      [() => drive.move(a, 'root'), ['B/Two.mp3']],
      [() => drive.move(a, root), ['B/Two.mp3', 'Z/One.mp3']],
      [() => song('Later', a), ['B/Two.mp3', 'Z/Later.mp3', 'Z/One.mp3']],
    ]) {
      act();
      expect(await turn()).toEqual(expected);
    }
    expect(await home.titled('One')).toMatchObject({ id, genre: 'Mine' });
  });

  test('follows shortcuts, also into a shared drive with a feed of its own', async () => {
    const shared = drive.addFolder('Inner', drive.addSharedDrive('Family'));
    const single = song('Single', 'root');
    const shortcuts = [drive.addShortcut('Link', a, shared), drive.addShortcut('single', b, single)];
    expect(await turn()).toEqual(['A/One.mp3', 'B/single.mp3', 'B/Two.mp3']);
    await turn();

    song('Shared', shared);
    drive.replaceContent(single, makeAudio({ tags: { title: 'Retagged' } }));
    expect(await turn()).toEqual(['A/Link/Shared.mp3', 'A/One.mp3', 'B/single.mp3', 'B/Two.mp3']);
    expect(await home.titles()).toContain('Retagged');

    for (const shortcut of shortcuts) drive.delete(shortcut);
    expect(await turn()).toEqual(['A/One.mp3', 'B/Two.mp3']);
  });

  test('follows a folder in a shared drive of which the account is no member', async () => {
    const family = drive.addSharedDrive('Family');
    const shared = drive.addFolder('Inner', family);
    song('First', shared);
    drive.leaveSharedDrive(family);
    expect(await home.scan([`drive:${shared}`])).toEqual({ added: 1 });
    await turn();
    song('Second', shared);
    expect(await turn()).toContainEqual(expect.stringContaining('Second.mp3'));
  });

  test('misses nothing that changes during a scan', async () => {
    const later = drive.addFolder('Later');
    const stop = google.beforeRequest((request) => {
      if (request.call !== 'files.download') return;
      stop();
      song('During', later);
    });
    song('Before', later);
    await home.scan([`drive:${later}`]);
    expect(await turn()).toContain('During.mp3');
  });

  test('falls back on a full scan when its cursor is refused', async () => {
    song('New', a);
    google.faults.inject('page-token-refused', { on: 'changes.list' });
    expect(await turn()).toContain('A/New.mp3');
  });

  test('loses no change to an outage, of the feed or of the scan that follows', async () => {
    song('New', a);
    google.faults.inject('error-503', { on: 'changes.list', times: Infinity });
    await expect(turn()).rejects.toThrow(/Google Drive/);
    google.faults.clear();
    google.faults.inject('error-503', { on: 'files.list', times: Infinity });
    expect(await turn()).not.toContain('A/New.mp3');
    google.faults.clear();
    expect(await turn()).toContain('A/New.mp3');
  });

  test('removes nothing when the root is unshared, and carries on when it is shared again', async () => {
    drive.unshare(root);
    expect(await turn()).toHaveLength(2);
    drive.share(root);
    song('New', a);
    expect(await turn()).toHaveLength(3);
  });

  test('pauses when the sign-in expires, and catches up after the next', async () => {
    google.oauth.revokeGrants();
    song('New', a);
    await expect(turn()).rejects.toThrow(/login|sign in/i);
    google.requests.clear();
    expect([(await turn()).length, google.requests.count()]).toEqual([2, 0]);

    google.oauth.restoreGrant();
    await (await home.library.google.connect()).check();
    expect(await turn()).toContain('A/New.mp3');
  });
});

describe('push channels', () => {
  const setAddress = (url) => changeSetting(home.library, OWNER, 'server.publicUrl', url);

  test('are opened only while a public address is set, and checked by id and token', async () => {
    await turn();
    expect(drive.channels.active()).toEqual([]);
    await setAddress('https://music.example/');
    await turn();
    await turn();
    const [{ id, token, address }, ...others] = drive.channels.active();
    expect([address, others]).toEqual(['https://music.example/api/webhooks/drive', []]);

    const receive = (channelId, given) =>
      receiveDriveNotification(home.library, queue, { channelId, token: given });
    expect([await receive(id, 'wrong'), await receive('wrong', token), await receive(id, token)]).toEqual([
      false,
      false,
      true,
    ]);

    await setAddress('');
    await turn();
    expect([drive.channels.active(), await receive(id, token)]).toEqual([[], false]);
  });

  test('are renewed by the expiry that Drive gives, the new one before the old is stopped', async () => {
    drive.channels.maxLifetimeMs = 300;
    await setAddress('https://music.example');
    await waitFor(async () => (await turn()) && google.requests.count('channels.stop') > 0, 'a renewal');
    const calls = google.requests.all((request) => request.isWrite).map((request) => request.call);
    expect(calls).toEqual(['changes.watch', 'changes.watch', 'channels.stop']);
  });

  test('leave polling to do the work when Drive refuses them', async () => {
    await setAddress('https://music.example');
    google.faults.inject('bad-request', { on: 'changes.watch', times: Infinity });
    song('New', a);
    expect(await turn()).toContain('A/New.mp3');
    await turn();
    expect(google.requests.count('changes.watch')).toBe(1);
  });
});
