import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addPlainFields } from '../../../../libs/domain/src/tracks/plain-fields.fixture';

addPlainFields();
const { builtInEncoding, EDITABLE_FIELDS, PLAIN_FIELDS, recordOf, TRACK_FIELDS } =
  await import('@ledgerline/domain');
const { readDiskFacts } = await import('@ledgerline/media');
const { verifyReadModels } = await import('@ledgerline/store');
const { describeOnBothDatabases, describeWith, encodeAudio, tempFolder } =
  await import('@ledgerline/testing');
const { scanNow } = await import('@ledgerline/sources');
const { encodeTrack } = await import('@ledgerline/transfer');
const { OWNER } = await import('../../../../libs/library/src/library.fixture');
const { startTestApi } = await import('../api.fixture');

/** `low` sorts first only if text is folded and digits count as numbers. */
const SAMPLES = {
  text: { low: 'Étude 9', high: 'etude 10', query: '"ETUDE 9"' },
  number: { low: 9, high: 10, query: '9' },
  flag: { low: false, high: true, query: 'no' },
};
const samplesOf = (field) => SAMPLES[TRACK_FIELDS[field].type];
const [LOW, HIGH] = ['low', 'high'].map((end) => recordOf(EDITABLE_FIELDS, (field) => samplesOf(field)[end]));
/** No two texts are alike, so that one cannot be read for another. */
const DISTINCT = recordOf(EDITABLE_FIELDS, (field) =>
  TRACK_FIELDS[field].type === 'text' ? `Né ${field}; 東京` : HIGH[field],
);

describeOnBothDatabases('each track field', (database) => {
  let api;
  let low, high, blank;
  const edit = (id, json) => api.json('PATCH', `/api/tracks/${id}`, { json });
  const page = (query) => api.json('GET', `/api/tracks?${new URLSearchParams(query)}`);
  const found = async (q) => (await page({ q })).items.map(({ id }) => id);

  beforeAll(async () => {
    api = await startTestApi({ DATABASE_URL: await database.newUrl() });
    const record = (path, tags) => api.recordTrack({ sourceId: api.sourceId, path }, tags);
    high = await record('high.mp3', HIGH);
    low = await record('"plainColumns":{}.mp3', {});
    blank = await record('blank.mp3', {});
    await edit(low, LOW);
  });
  afterAll(() => api.close());

  test.each(EDITABLE_FIELDS)('%s is shown, found, sorted and exported', async (field) => {
    const isFlag = TRACK_FIELDS[field].type === 'flag';
    const shown = async (id) => (await api.json('GET', `/api/tracks/${id}`))[field];
    expect(await Promise.all([low, high, blank].map(shown))).toEqual([
      LOW[field],
      HIGH[field],
      isFlag ? false : null,
    ]);

    expect(await found(`${field}:""`)).toEqual([blank]);
    expect(await found(`${field}:${samplesOf(field).query} -${field}:""`)).toEqual([low]);

    const order = { q: `-${field}:""`, sort: `-${field}`, limit: 1 };
    const first = await page(order);
    const second = await page({ ...order, cursor: first.nextCursor });
    expect([...first.items, ...second.items].map(({ id }) => id)).toEqual([high, low]);

    const csv = await (await api.call('GET', '/api/export?format=csv')).text();
    const [header, ...rows] = csv.split('\n').map((line) => line.split(','));
    expect(rows.find(([id]) => id === high)[header.indexOf(field)]).toBe(String(HIGH[field]));
  });

  test('a plain list matches one of its values, and is an array in JSON', async () => {
    expect(await edit(blank, { sampleLists: ['One', 'Two'] })).toMatchObject({
      sampleList: 'One; Two',
      sampleLists: ['One', 'Two'],
    });
    expect(await found('sampleList=two')).toEqual([blank]);
    expect(await found('sampleList.exact:two')).toEqual([]);
  });

  test('a cleared plain field is blank again, and the rows are those that a rebuild gives', async () => {
    await edit(
      blank,
      recordOf(PLAIN_FIELDS, () => null),
    );
    await api.json('POST', '/api/keywords', { json: { trackIds: [low], add: ['later'] } });
    expect(await found('sampleList:""')).toEqual([blank]);
    expect(await verifyReadModels(api.library.store)).toMatchObject({ ok: true });
  });
});

describeWith('ffmpeg', 'every track field', () => {
  const FILES = ['a.mp3', 'v3.mp3', 'v2.mp3', 'a.flac', 'a.ogg', 'a.m4a', 'a.wav', 'a.aiff', 'a.wv'];
  const EMPTY_ID3V22 = Buffer.from('ID3\x02\0\0\0\0\0\x10'.padEnd(26, '\0'), 'latin1');
  let api;
  let tracks;

  beforeAll(async () => {
    api = await startTestApi();
    const ID3_VERSIONS = { 'v3.mp3': '3', 'v2.mp3': '0' };
    for (const name of FILES) {
      const args = name in ID3_VERSIONS ? ['-id3v2_version', ID3_VERSIONS[name]] : [];
      await encodeAudio(join(api.root, name), { seconds: 0.3, args });
    }
    const oldest = join(api.root, 'v2.mp3');
    writeFileSync(oldest, Buffer.concat([EMPTY_ID3V22, readFileSync(oldest)]));
    await scanNow(api.library, OWNER, [], {});
    await api.json('POST', '/api/bulk-edit', { json: { everything: true, fields: DISTINCT } });
    tracks = (await api.json('GET', '/api/tracks')).items;
  });
  afterAll(() => api.close());

  test.each(['mp3', 'opus', 'aac'])('is carried through a transcode to %s', async (name) => {
    const encoding = builtInEncoding(name);
    const out = join(tempFolder(), `copy.${encoding.extension}`);
    await encodeTrack(api.library, { trackId: tracks[0].id }, encoding, out);
    expect((await readDiskFacts(out)).tags).toMatchObject(DISTINCT);
  });

  test('is written to each kind of tag, and read from it', async () => {
    expect(await api.json('POST', '/api/tags/write', { json: {} })).toMatchObject({
      written: FILES.length,
      refused: 0,
    });
    for (const name of FILES)
      expect({ name, ...(await readDiskFacts(join(api.root, name))).tags }).toMatchObject({
        name,
        ...DISTINCT,
      });
  });
});
