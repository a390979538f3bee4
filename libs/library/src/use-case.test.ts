import { insertUser } from '@ledgerline/store';
import { listener, OWNER, TestLibrary } from './library.fixture';
import { forEditors, forWholeLibraryEditors } from './use-case';

let library;
beforeAll(async () => ({ library } = await TestLibrary.open()));
afterAll(() => library.close());

test('a use case does no work for a caller below its role', async () => {
  const done = [];
  const note = forEditors(async (_library, caller, word) => done.push(`${caller.name} ${word}`));
  await expect(note(library, listener('child'), 'first')).rejects.toMatchObject({ kind: 'forbidden' });
  await note(library, OWNER, 'second');
  expect(done).toEqual(['owner second']);
});

test('one that spans the library is closed to an editor who has only some sources', async () => {
  const [free, limited] = ['free', 'limited'].map((id) => ({ id, name: id, role: 'editor' }));
  await library.store.write(async (tx) => {
    await insertUser(tx, free, 'no password');
    await insertUser(tx, limited, 'no password', []);
  });
  const span = forWholeLibraryEditors(async () => 'done');
  expect(await span(library, free)).toBe('done');
  await expect(span(library, limited)).rejects.toThrow('This spans every source');
});
