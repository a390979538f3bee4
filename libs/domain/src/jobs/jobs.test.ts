import { LedgerlineError } from '../errors';
import { MAX_ATTEMPTS, settle } from './attempts';
import { planSchedules } from './job';
import { jobsForEvents } from './jobs-for-events';

describe('the jobs that events call for', () => {
  const names = (...events: string[][]) =>
    jobsForEvents(events.map(([stream, type, actor], position) => ({ position, stream, type, actor }))).map(
      ({ job }) => job.name,
    );

  test.each([
    ['source:1', 'SourceAdded', 'user:1', ['scan.run', 'sheet.sync']],
    ['source:1', 'SourceAdded', 'sheet', ['scan.run', 'sheet.sync']],
    ['track:1', 'TrackAdded', 'scanner', ['sheet.sync']],
    ['track:1', 'MetadataEdited', 'user:1', ['sheet.sync']],
    ['track:1', 'MetadataEdited', 'sheet', []],
    ['sheet', 'SheetLinked', 'user:1', ['sheet.sync']],
    ['sheet', 'SheetRowRemoved', 'sheet', []],
    ['playlist:1', 'PlaylistCreated', 'user:1', []],
  ])('%s %s by %s', (stream, type, actor, expected) => {
    expect(names([stream, type, actor])).toEqual(expected);
  });

  test('a burst calls for each job once', () => {
    const edit = ['track:1', 'MetadataEdited', 'user:1'];
    expect(names(edit, ['source:1', 'SourceAdded', 'user:1'], edit)).toEqual(['sheet.sync', 'scan.run']);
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
