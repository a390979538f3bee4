import { jest } from '@jest/globals';
import { openLibrary, openQueue, readConfig } from '@ledgerline/library';
import { tempFolder } from '@ledgerline/testing';
import { startTranscoderWorker } from '.';

test('the app works on the transcode queue until it is closed, and leaves the library open', async () => {
  const library = await openLibrary(readConfig({ LEDGERLINE_DATA: tempFolder() }));
  const queue = await openQueue(library);
  const work = jest.spyOn(queue, 'work');

  const app = await startTranscoderWorker(library, queue);
  expect(work.mock.calls.map(([name]) => name)).toEqual(['transcode']);
  const closeWorker = jest.spyOn(work.mock.results[0].value, 'close');
  await app.close();
  expect(closeWorker).toHaveBeenCalledTimes(1);
  expect((await queue.counts()).transcode).toEqual({ waiting: 0, running: 0, failed: 0 });

  await queue.close();
  await library.close();
});
