import { once } from 'node:events';
import { createServer } from 'node:http';
import { waitFor } from '@ledgerline/testing';
import { failureOf, useStandIn } from '../stand-in.fixture';

const { standIn, connect } = await useStandIn();
const add = (name, parent = 'root') => standIn.drive.addFile(name, parent, Buffer.from(name));

it('gives the latest state of each changed file across pages, then nothing', async () => {
  const { drive } = connect();
  const [renamed, trashed, deleted, unshared] = ['a', 'b', 'c', 'd', 'untouched'].map((name) => add(name));
  const start = await drive.getStartPageToken();
  standIn.drive.quirks = { pageSize: 2, emptyPages: true };
  standIn.drive.rename(renamed, 'x');
  standIn.drive.trash(trashed);
  standIn.drive.delete(deleted);
  standIn.drive.unshare(unshared);
  standIn.drive.rename(renamed, 'y');
  const { changes, newStartPageToken } = await drive.listChanges(start);
  expect(changes).toMatchObject([
    { fileId: trashed, file: { trashed: true } },
    { fileId: deleted, file: null },
    { fileId: unshared, file: null },
    { fileId: renamed, file: { name: 'y' } },
  ]);
  expect((await drive.listChanges(newStartPageToken)).changes).toEqual([]);
});

it("follows a shared drive's own feed, without the entries about the drive", async () => {
  const [{ drive }, driveId] = [connect(), standIn.drive.addSharedDrive('Family')];
  const start = await drive.getStartPageToken(driveId);
  const [inside] = [add('in', driveId), add('out')];
  expect((await drive.listChanges(start, driveId)).changes.map(({ fileId }) => fileId)).toEqual([inside]);
});

it('says when its place in the feed is refused', async () => {
  expect((await failureOf(connect().drive.listChanges('stale'))).fault).toBe('cursor-refused');
});

it('opens a channel that notifies until it is stopped', async () => {
  const heard = [];
  const server = createServer(({ url, headers }, response) => {
    heard.push([url, headers['x-goog-resource-state'], headers['x-goog-channel-token']]);
    response.end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    standIn.drive.channels.route('https://music.example', `http://127.0.0.1:${server.address().port}`);
    const { drive } = connect();
    const channel = await drive.watchChanges({
      pageToken: await drive.getStartPageToken(),
      id: 'one',
      address: 'https://music.example/hook',
      token: 'word',
      expiresAt: Date.now() + 30 * 86_400_000,
    });
    expect(channel.expiresAt).toBeLessThanOrEqual(Date.now() + 7 * 86_400_000);
    await waitFor(() => heard.length === 1, 'the first message');
    add('a');
    await waitFor(() => heard.length === 2, 'the notification');
    expect(heard).toEqual([
      ['/hook', 'sync', 'word'],
      ['/hook', 'change', 'word'],
    ]);
    await drive.stopChannel(channel);
    await drive.stopChannel(channel);
    expect(standIn.drive.channels.active()).toEqual([]);
  } finally {
    server.close();
  }
});
