import fc from 'fast-check';
import { addressPlaylistChanges, evolvePlaylist } from './playlist';
import {
  decideAddEntries,
  decideMoveEntries,
  decidePlaylistContent,
  decideRemoveEntries,
} from './playlist-decisions';
import { undoPlaylist } from './playlist-undo';

class Story {
  history = [];
  state;

  constructor() {
    this.record('start', [{ type: 'PlaylistCreated', data: { name: 'List', key: null } }]);
  }

  record(batch, changes) {
    for (const event of addressPlaylistChanges({ ownerId: 'owner', shared: false }, changes)) {
      this.history.push({ ...event, stream: 'playlist:1', version: this.history.length + 1, batch });
      this.state = evolvePlaylist(this.state, this.history.at(-1));
    }
    return changes.length > 0;
  }

  undo(batch, force = false) {
    const facts = {
      current: this.state,
      history: this.history,
      takenNames: [],
      trackFor: (id: string) => id,
    };
    const { events, kept } = undoPlaylist(facts, batch, force);
    this.record(`undo ${batch}`, events);
    return kept;
  }
}

const edit = fc.record({
  kind: fc.constantFrom('add', 'remove', 'move', 'replace'),
  trackIds: fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 5 }),
  picks: fc.array(fc.nat(), { maxLength: 3 }),
  target: fc.nat(),
});

function decide(state, { kind, trackIds, picks, target }) {
  const ids = state.entries.map((entry) => entry.id);
  const [picked, before] = [
    picks.flatMap((pick) => ids[pick % ids.length] ?? []),
    ids[target % (ids.length + 1)] ?? null,
  ];
  if (kind === 'add') return decideAddEntries(state, trackIds, before);
  if (kind === 'remove') return decideRemoveEntries(state, picked);
  return kind === 'move'
    ? decideMoveEntries(state, picked, before)
    : decidePlaylistContent(state, { trackIds });
}

test('undoing edits from the last to the first passes through every earlier state', () => {
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
      const story = new Story();
      const steps = edits.flatMap((one, index) => {
        const { entries } = story.state;
        return story.record(`${index}`, decide(story.state, one)) ? { batch: `${index}`, entries } : [];
      });
      for (const { batch, entries } of steps.toReversed()) {
        expect([story.undo(batch), story.state.entries]).toEqual([[], entries]);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('undoing an earlier edit doubles no entry, and loses only those that it added', () => {
  fc.assert(
    fc.property(fc.array(edit, { minLength: 3, maxLength: 10 }), fc.boolean(), (edits, force) => {
      const story = new Story();
      const states = edits.map((one, index) => {
        story.record(`${index}`, decide(story.state, one));
        return story.state.entries.map((entry) => entry.id);
      });
      story.undo('1', force);
      const [before, after, latest] = [states[0], states[1], states.at(-1)];
      const wanted = [
        ...latest.filter((id) => before.includes(id) || !after.includes(id)),
        ...before.filter((id) => !after.includes(id)),
      ];
      expect(story.state.entries.map((entry) => entry.id).sort()).toEqual(wanted.sort());
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('an order that was changed again stays unless the undo is forced', () => {
  const story = new Story();
  const order = () => story.state.entries.map((entry) => entry.trackId).join('');
  story.record('add', decideAddEntries(story.state, ['a', 'b', 'c'], null));
  story.record('first', decideMoveEntries(story.state, [3], 1));
  story.record('second', decideMoveEntries(story.state, [1], null));
  expect([story.undo('first'), order()]).toEqual([['order'], 'cba']);
  expect([story.undo('first', true), order()]).toEqual([[], 'abc']);
});
