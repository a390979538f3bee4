import { basename } from 'node:path';
import { corpusFolder, describeWith, scoreCorpus } from '@ledgerline/testing';
import { Household } from './household.fixture';

describeWith('corpus', 'the built command, which reads files in a second thread', () => {
  test('gets at least 99% of the fields of real files right', async () => {
    const home = new Household();
    expect(await home.json('scan', corpusFolder)).toMatchObject({ failed: 0 });
    const tracks = await home.json('find');
    const { checked, wrong } = scoreCorpus(new Map(tracks.map((track) => [basename(track.location), track])));
    expect(wrong.slice(Math.floor(checked / 100))).toEqual([]);
  });
});
