import { driveTrackId } from '@ledgerline/domain';
import { merge, undoBatch } from '@ledgerline/library';
import { OWNER } from '../../library/src/library.fixture';
import { findCell, typeIn, valueIn } from './household.fixture';
import { listRemovedRows } from './removed-rows';
import { useStandIn } from './stand-in.fixture';

const scene = useStandIn();

test("a merged track's row is put aside, adds no track, and is back after an undo", async () => {
  const { home, tab } = await scene.inStep();
  const { batch } = await merge(home.library, OWNER, driveTrackId('ant'), [driveTrackId('bee')]);
  typeIn(tab, 'bee', 'comment', 'Typed meanwhile');
  await home.sync();
  expect(await home.tracks()).toMatchObject([{ title: 'Ant', comment: 'Typed meanwhile' }, { title: 'Cat' }]);
  expect([findCell(tab, 'bee', 'title'), await home.isAtRest()]).toEqual([null, true]);
  expect(await listRemovedRows(home.library, OWNER)).toMatchObject([{ key: 'bee' }]);

  await undoBatch(home.library, OWNER, batch);
  await home.sync();
  expect([valueIn(tab, 'bee', 'title'), (await home.track('bee')).title]).toEqual(['Bee', 'Bee']);
});
