import { LedgerlineError } from '../errors';
import { MAX_ATTEMPTS, settle } from './attempts';
import { batchFor } from './followers';
import { planSchedules, QUEUE_NAMES } from './job';

describe('who follows an event', () => {
  test.each([
    ['SourceAdded', 'user:1', null, ['scan', 'sheet-sync']],
    ['SourceAdded', 'sheet', null, ['scan']],
    ['TrackAdded', 'scanner', 'song', ['sheet-sync', 'transcode']],
    ['TrackAdded', 'scanner', 'podcast-episode', ['transcode']],
    ['TrackAdded', 'user:1', 'catalogue-track', ['transcode']],
    ['MetadataEdited', 'user:1', 'radio', ['transcode']],
    ['MetadataEdited', 'user:1', 'song', ['sheet-sync', 'transcode']],
    ['MetadataEdited', 'sheet', 'song', ['transcode']],
    ['SheetLinked', 'user:1', null, ['sheet-sync']],
    ['SheetRowRemoved', 'sheet', null, []],
    ['PlaylistCreated', 'user:1', null, ['transcode']],
    ['ResumePositionSaved', 'user:1', null, []],
  ])('%s by %s, of a %s', (type, actor, trackType, queues) => {
    const event = { position: 1, stream: 'any', type, actor, trackType, request: null };
    expect(QUEUE_NAMES.filter((queue) => batchFor(queue, [event]))).toEqual(queues);
  });
});

describe('what becomes of a job', () => {
  const facts = { failures: 0, againAt: null, now: 0, retryBaseMs: 10 };
  const failed = (error = new Error('no')) => ({ kind: 'failed', error });

  test('waits double up to a limit, and then it fails', () => {
    const fates = Array.from({ length: MAX_ATTEMPTS }, (_, failures) =>
      settle(failed(), { ...facts, failures }),
    );
    expect(fates.pop()).toMatchObject({ state: 'failed', failures: MAX_ATTEMPTS, error: 'no' });
    expect(fates.map((fate) => fate.runAt)).toEqual([10, 20, 40, 80, 160, 320, 600, 600, 600, 600, 600]);
  });

  test.each([
    ['unavailable', 'waiting'],
    ['conflict', 'waiting'],
    ['invalid', 'failed'],
    ['unauthenticated', 'failed'],
  ])('after an error of kind %s it is %s', (kind, state) => {
    expect(settle(failed(new LedgerlineError(kind, 'no')), facts).state).toBe(state);
  });

  test.each([{ kind: 'done' }, { kind: 'cancelled' }, failed()])(
    'a new request outlives a last attempt: $kind',
    (outcome) => {
      const fate = settle(outcome, { ...facts, failures: MAX_ATTEMPTS - 1, againAt: 7 });
      expect(fate).toMatchObject({ state: 'waiting', runAt: 7, failures: 0 });
    },
  );
});

describe('schedules', () => {
  const job = { name: 'sheet.poll', data: {} };

  test.each([
    ['a new one waits an interval', undefined, 1000, [], 1100],
    ['not yet due', 950, 1000, [], 1050],
    ['due', 900, 1000, [job], 1100],
    ['missed turns count as one', 0, 1000, [job], 1100],
    ['a clock that was put back does not stall it', 9000, 1000, [], 1100],
  ])('%s', (_, last, now, due, nextAt) => {
    expect(planSchedules([{ job, everyMs: 100 }], { 'sheet.poll': last }, now)).toMatchObject({
      due,
      nextAt,
    });
  });
});
