import fc from 'fast-check';
import { dropTrack, failItem, finishItem, playItem, playNextItem, playPreviousItem } from './moves';
import { firstPlace, itemKeys, trackIdOfItem } from './play-order';
import { PLAY_ORDER_NAMES, PLAY_ORDERS, playOrderFor } from './play-orders';
import { crossfadeMs, replayGainFactor, retune } from './playback';
import { idlePlayer, peekNext, peekPrevious, peekUpcoming, playingTrackId } from './player-state';
import { MAX_QUEUE_LENGTH } from './saved-player';
import { choosePlayOrder, followSource, playFromSource, resumeSaved, savedFormOf } from './sources';
import {
  changeMute,
  changeVolume,
  enqueueTracks,
  moveInQueue,
  pausePlaying,
  removeFromQueue,
  seekPlaying,
  startPlaying,
  stopPlaying,
} from './transport';

const NOW = Date.parse('2026-01-01T00:00:00Z');
const SOURCE = { kind: 'query', filter: {} };
const RANDOM_ORDERS = PLAY_ORDER_NAMES.filter((name) => name.startsWith('random'));

const listOf = (ids, heard = {}) => ({ keys: itemKeys([...ids]), heard });
const started = (ids, { order = 'linear', key = null, seed = 1, heard } = {}) =>
  playFromSource(choosePlayOrder(idlePlayer(seed), order, NOW), SOURCE, listOf(ids, heard), key, NOW);
const next = (state) => playNextItem(state, NOW);
const previous = (state) => playPreviousItem(state, NOW, false);
const upcoming = (state) => peekUpcoming(state, 100).map(({ key }) => trackIdOfItem(key));
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 6, numRuns: 150 });

function playedOut(state, most = 100) {
  const played = [];
  for (let at = state; at.playing && played.length < most; at = finishItem(at, NOW))
    played.push(playingTrackId(at));
  return played;
}

const ids = fc.array(fc.constantFrom(...'abcdefghijkl'), { minLength: 1, maxLength: 12 });
const seeds = fc.nat();
const moves = fc.array(
  fc.oneof(
    fc.constantFrom(next, previous, (state) => finishItem(state, NOW)),
    fc.nat().map((n) => (state) => playItem(state, { key: state.list.keys[n % 12], from: 'source' }, NOW)),
    ids.map((changed) => (state) => followSource(state, listOf(changed), NOW)),
    fc.constant((state) => enqueueTracks(state, ['z'], 'end')),
  ),
  { maxLength: 30 },
);
const statesOf = (order) =>
  fc
    .tuple(ids, seeds, moves)
    .map(([list, seed, made]) => made.reduce((state, move) => move(state), started(list, { order, seed })));

describe.each(PLAY_ORDER_NAMES)('whatever has happened, the order %s', (order) => {
  test('goes where a peek said, and a peek changes nothing', () => {
    check(statesOf(order), (state) => {
      const before = JSON.stringify(state);
      const [ahead, behind] = [peekNext(state), peekPrevious(state)];
      expect(JSON.stringify(state)).toBe(before);
      expect(next(state).playing).toEqual(ahead);
      if (behind !== null) expect(previous(state).playing.key).toBe(behind);
    });
  });

  test('offers only what the list holds, and has each entry once in its history', () => {
    check(statesOf(order), (state) => {
      const offered = peekUpcoming(state, 100).filter(({ from }) => from === 'source');
      const named = [...offered.map(({ key }) => key), ...state.place.history];
      expect(named.filter((key) => !state.list.keys.includes(key))).toEqual([]);
      expect(new Set(state.place.history).size).toBe(state.place.history.length);
      if (PLAY_ORDERS[order].repeat) expect(peekNext(state)).not.toBeNull();
    });
  });

  test('goes on the same from its saved form', () => {
    check(statesOf(order), (state) => {
      const saved = JSON.parse(JSON.stringify(savedFormOf({ ...state, positionMs: 1234 })));
      const resumed = resumeSaved(idlePlayer(99), saved, state.list, NOW);
      expect(saved.trackIds[saved.currentIndex] ?? null).toBe(playingTrackId(state));
      expect(resumed).toMatchObject({ playing: state.playing, positionMs: 1234, status: 'stopped' });
      expect(upcoming(resumed)).toEqual(upcoming(state));
    });
  });
});

describe('the play orders', () => {
  test('are chosen by shuffle and repeat', () => {
    const pairs = [false, true].flatMap((shuffle) =>
      [false, true].map((repeat) => playOrderFor({ shuffle, repeat })),
    );
    expect(pairs).toEqual(['linear', 'linear-loop', 'shuffle', 'shuffle-loop']);
  });

  test('linear and queue play the list once, and linear-loop wraps both ways', () => {
    check(ids, (list) => {
      expect(playedOut(started(list))).toEqual(list);
      expect(playedOut(started(list, { order: 'queue' }))).toEqual(list);
      expect(playedOut(started(list, { order: 'linear-loop' }), 2 * list.length)).toEqual([...list, ...list]);
      expect(playingTrackId(previous(started(list, { order: 'linear-loop' })))).toBe(list.at(-1));
    });
  });

  test('queue goes back to the head after a track picked by hand', () => {
    expect(playedOut(started('abcd', { order: 'queue', key: 'c' })).join('')).toBe('cabd');
  });

  test('shuffle plays one permutation, walks back along it, and rewinds to its start', () => {
    check(ids, seeds, (list, seed) => {
      const first = started(list, { order: 'shuffle', seed });
      const played = playedOut(first);
      expect(played.toSorted()).toEqual(list.toSorted());
      const last = list.slice(1).reduce(next, first);
      expect(playedOut(list.slice(1).reduce(previous, last))).toEqual(played);
      expect(playedOut(startPlaying(next(last), NOW))).toEqual(played);
    });
  });

  test('shuffle puts new tracks after the current one, drops removed ones, and keeps the rest in order', () => {
    check(seeds, (seed) => {
      const state = next(started('abcdef', { order: 'shuffle', seed }));
      const [gone, ...kept] = upcoming(state);
      const ahead = upcoming(followSource(state, listOf('xabcdefy'.replace(gone, '')), NOW));
      expect(ahead.filter((id) => !'xy'.includes(id))).toEqual(kept);
      expect(ahead.filter((id) => 'xy'.includes(id)).toSorted()).toEqual(['x', 'y']);
      const picked = playItem(state, { key: kept.at(-1), from: 'source' }, NOW);
      expect([peekPrevious(picked), ...upcoming(picked)]).toEqual([
        state.playing.key,
        gone,
        ...kept.slice(0, -1),
      ]);
    });
  });

  test('a shuffle that repeats plays each track once a round, and none twice in a row', () => {
    check(seeds, (seed) => {
      const played = playedOut(started('abcde', { order: 'shuffle-loop', seed }), 40).join('');
      const rounds = played.match(/.{5}/g);
      expect(rounds.map((round) => [...round].sort().join(''))).toEqual(Array(8).fill('abcde'));
      expect(new Set(rounds).size).toBeGreaterThan(1);
      expect(played).not.toMatch(/(.)\1/);
    });
  });

  test('shuffle makes every permutation about as often', () => {
    const counts = {};
    for (let seed = 0; seed < 3000; seed++) {
      const order = PLAY_ORDERS.shuffle.upcoming(firstPlace(seed), listOf('abc'), 3).join('');
      counts[order] = (counts[order] ?? 0) + 1;
    }
    expect(Object.values(counts).filter((count) => Math.abs(count - 500) < 80)).toHaveLength(6);
  });

  test('a playing track that leaves the list hands on to the row after it', () => {
    const state = followSource(started('abcd', { key: 'c' }), listOf('ad'), NOW);
    expect([peekPrevious(state), ...playedOut(state)]).toEqual(['a', 'c', 'd']);
  });

  test.each(RANDOM_ORDERS)(
    '%s keeps 50 tracks, retraces them, and forgets the way ahead on a pick',
    (order) => {
      const many = Array.from({ length: 500 }, (_, index) => `t${index}`);
      const state = many.slice(0, 80).reduce(next, started(many, { order }));
      expect(state.place.history).toHaveLength(50);
      const back = previous(previous(state));
      expect(next(next(back)).playing).toEqual(state.playing);
      const picked = playItem(back, { key: 't7', from: 'source' }, NOW);
      expect(picked.place.history.slice(-2)).toEqual([back.playing.key, 't7']);
    },
  );

  const ago = (seconds) => new Date(NOW - seconds * 1000).toISOString();
  const HEARD = {
    a: { rating: 5, lastPlayedAt: ago(60) },
    b: { rating: 1, lastPlayedAt: ago(86_400) },
    c: { rating: 0, lastPlayedAt: ago(8) },
    e: { rating: 4, lastPlayedAt: ago(86_400) },
  };
  // d was never played or rated, and e is playing.
  const AGES = [60, 86_400, 8, NOW / 1000, 1];
  const RATINGS = [5, 1, 2.5, 2.5, 4];

  test.each([
    ['random-equal-weights', () => 1],
    ['random-by-age', (age) => Math.log(age)],
    ['random-by-rating', (_age, rating) => rating],
    ['random-by-age-and-rating', (age, rating) => Math.log(age) * (rating + 1)],
  ])('%s draws in proportion to its formula', (order, formula) => {
    const [draws, list, counts] = [20_000, listOf('abcde', HEARD), { a: 0, b: 0, c: 0, d: 0, e: 0 }];
    for (let place = firstPlace(6), made = 0; made < draws; made++) {
      place = PLAY_ORDERS[order].pick(place, list, 'e', NOW);
      counts[place.drawn]++;
    }
    const weights = AGES.map((age, index) => formula(age, RATINGS[index]));
    const total = weights.reduce((sum, weight) => sum + weight);
    Object.values(counts).forEach((count, index) => {
      const share = weights[index] / total;
      expect(Math.abs(count - draws * share)).toBeLessThanOrEqual(4 * Math.sqrt(draws * share * (1 - share)));
    });
  });

  test('a draw is even when every weight is 0', () => {
    const heard = Object.fromEntries([...'abc'].map((id) => [id, { rating: null, lastPlayedAt: ago(0) }]));
    const drawn = Array.from({ length: 40 }, (_, seed) =>
      started('abc', { order: 'random-by-age', seed, heard }),
    );
    expect(new Set(drawn.map(playingTrackId)).size).toBe(3);
  });
});

describe('the player', () => {
  test('plays the queue before the source, and skips nothing', () => {
    const state = enqueueTracks(enqueueTracks(started('abc'), ['x', 'b'], 'end'), ['w'], 'front');
    expect(playedOut(state).join('')).toBe('awxbbc');
    expect(next(state).queue).toHaveLength(3);
    expect(next(next(state)).queue).toHaveLength(2);
    expect(playedOut(previous(next(state))).join('')).toBe('awxbbc');
  });

  const queued = (list, order = 'linear', seed = 1) =>
    startPlaying(enqueueTracks(choosePlayOrder(idlePlayer(seed), order, NOW), [...list], 'end'), NOW);

  test('shuffles and repeats a queue that plays alone', () => {
    expect(playedOut(choosePlayOrder(next(next(queued('abc'))), 'linear-loop', NOW), 7).join('')).toBe(
      'cabcabc',
    );
    const shuffled = choosePlayOrder(queued('abcdefghij'), 'shuffle', NOW);
    expect(playedOut(shuffled).join('')).not.toBe('abcdefghij');
    expect(playedOut(choosePlayOrder(shuffled, 'linear', NOW)).join('')).toBe('abcdefghij');
    check(seeds, (seed) => {
      const played = playedOut(queued('abcd', 'shuffle-loop', seed), 24).join('');
      expect(played.match(/.{4}/g).map((round) => [...round].sort().join(''))).toEqual(Array(6).fill('abcd'));
      expect(played).not.toMatch(/(.)\1/);
    });
  });

  test('goes back through what was played, in the queue and the source, and on the same way', () => {
    const picked = playItem(
      enqueueTracks(started('abcd'), [...'xy'], 'end'),
      { key: 'c', from: 'source' },
      NOW,
    );
    const steps = [next(next(next(picked)))];
    for (let count = 0; count < 4; count++) steps.push(previous(steps.at(-1)));
    expect(steps.map(playingTrackId).join('')).toBe('dyxca');
    expect(steps.slice(1, 4).map((state) => playedOut(state).join(''))).toEqual(['yd', 'xyd', 'cxyd']);
    expect(playedOut(previous(next(queued('abc')))).join('')).toBe('abc');
  });

  test('does not play an album again after tracks that are queued once it has ended', () => {
    const ended = finishItem(started('a'), NOW);
    expect(playedOut(startPlaying(enqueueTracks(ended, ['x'], 'end'), NOW))).toEqual(['x']);
  });

  test('keeps its place when stopped, and lets go of a track that is out of reach', () => {
    const state = { ...enqueueTracks(started('ab'), ['a'], 'end'), positionMs: 900 };
    expect(stopPlaying(state)).toMatchObject({ status: 'stopped', positionMs: 900 });
    expect(playedOut(dropTrack(state, 'a', NOW))).toEqual(['b']);
    expect(dropTrack(stopPlaying(state), 'a', NOW).status).toBe('stopped');
    expect(dropTrack(started('a'), 'a', NOW)).toMatchObject({
      source: null,
      playing: null,
      status: 'stopped',
    });
  });

  test('reorders, removes and limits queued tracks', () => {
    const state = next(enqueueTracks(started('a'), [...'wxyz'], 'end'));
    expect(playedOut(removeFromQueue(moveInQueue(state, state.queue[3], 0), state.queue[1])).join('')).toBe(
      'wzy',
    );
    const full = enqueueTracks(state, Array(MAX_QUEUE_LENGTH).fill('v'), 'end');
    expect([new Set(full.queue).size, full.notice.text]).toEqual([
      MAX_QUEUE_LENGTH,
      expect.stringMatching(/full/),
    ]);
  });

  test('previous restarts a track after 3 seconds, but not a live stream', () => {
    const at = (positionMs) => ({ ...started('ab', { key: 'b' }), positionMs });
    expect(previous(at(3001))).toMatchObject({ playing: { key: 'b' }, positionMs: 0, seeks: 1 });
    expect(previous(at(3000)).playing.key).toBe('a');
    expect(previous({ ...started('ab'), positionMs: 900 })).toMatchObject({
      status: 'playing',
      positionMs: 0,
      seeks: 1,
    });
    expect(playPreviousItem(at(9000), NOW, true).playing.key).toBe('a');
  });

  test('says so when there is nowhere to go', () => {
    expect(playPreviousItem(started('a'), NOW, true).notice.text).toBe('No previous track.');
    expect(next(started('a'))).toMatchObject({ status: 'stopped', notice: { text: 'No next track.' } });
    expect(previous(idlePlayer(1)).notice.text).toBe('Nothing is playing.');
  });

  test('pauses, seeks and sets the volume within bounds', () => {
    const state = started('a');
    expect([pausePlaying(state, false).status, pausePlaying(state, true).status]).toEqual([
      'paused',
      'stopped',
    ]);
    expect([-5, 50, 500].map((ms) => seekPlaying(state, ms, 100).positionMs)).toEqual([0, 50, 100]);
    expect(seekPlaying(state, 50, null)).toBe(state);
    expect(changeVolume(changeMute(state, true), 7)).toMatchObject({ volume: 1, muted: false });
  });

  test('repeats one track until it is skipped, and counts only a finished one as heard', () => {
    const state = { ...started('ab'), repeatOne: true };
    expect(playedOut(state, 3)).toEqual(['a', 'a', 'a']);
    expect(next(state)).toMatchObject({ playing: { key: 'b' }, list: state.list });
    expect(finishItem(state, NOW).list.heard.a.lastPlayedAt).toBe(new Date(NOW).toISOString());
  });

  test('notes a failed track and skips it, and stops when all fail', () => {
    const once = failItem(started('ab', { order: 'linear-loop' }), 'Damaged', NOW);
    expect(once).toMatchObject({ playing: { key: 'b' }, status: 'playing', failures: { a: 'Damaged' } });
    expect(failItem(once, 'Gone', NOW)).toMatchObject({
      status: 'stopped',
      failures: { a: 'Damaged', b: 'Gone' },
    });
  });

  test("resumes another app's flat list, in which a track may come twice", () => {
    const saved = { trackIds: [...'abac'], currentIndex: 2, positionMs: 5, player: null };
    expect(playedOut(resumeSaved(idlePlayer(1), saved, listOf('abac'), NOW))).toEqual(['a', 'c']);
  });

  test('saves a shuffle of 100,000 tracks in a few kilobytes', () => {
    const many = Array.from({ length: 100_000 }, (_, index) => String(index).padStart(20, '0'));
    expect(JSON.stringify(savedFormOf(next(started(many, { order: 'shuffle' })))).length).toBeLessThan(
      20_000,
    );
  });

  test("tries a station's addresses in turn, and again for a minute after it was heard", () => {
    const { tuning, waitMs } = retune({ addresses: ['one', 'two'], index: 0, heardAt: null }, 10);
    expect([tuning.index, waitMs, retune(tuning, 10)]).toEqual([1, 0, null]);
    expect(retune({ ...tuning, heardAt: 0 }, 60_000)).toMatchObject({ tuning: { index: 0 }, waitMs: 2000 });
    expect(retune({ ...tuning, heardAt: 0 }, 60_001)).toBeNull();
  });

  test.each([
    ['off', [-6, 1, -12, 1], 1],
    ['track', [-6, 1, -12, 1], 0.501],
    ['album', [-6, 1, -12, 1], 0.251],
    ['album', [-6, 1, null, null], 0.501],
    ['track', [6, 0.25, null, null], 1.995],
    ['track', [6, 0.8, null, null], 1.25],
    ['track', [6, null, null, null], 1],
    ['track', [60, 0.001, null, null], 3.981],
  ])('ReplayGain by %s of %j is %d', (mode, [trackGain, trackPeak, albumGain, albumPeak], factor) => {
    expect(replayGainFactor({ trackGain, trackPeak, albumGain, albumPeak }, mode)).toBeCloseTo(factor, 3);
  });

  test('fades between tracks, but not between neighbours on an album', () => {
    const track = (trackNumber, durationMs = 60_000) => ({
      albumId: 'x',
      discNumber: 1,
      trackNumber,
      durationMs,
    });
    expect([track(2), track(5), track(5, 3000)].map((to) => crossfadeMs(track(1), to, 4000))).toEqual([
      0, 4000, 1000,
    ]);
  });
});
