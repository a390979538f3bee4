import { rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { freePort, runLedgerline, startGoogleStandIn, tempFolder, writeAudio } from '@ledgerline/testing';
import { Household } from './household.fixture';

describe('a scanned folder', () => {
  const [home, root] = [new Household(), join(tempFolder(), 'My Music')];
  const out = async (...args) => (await home.run(...args)).stdout;
  let firstScan;

  beforeAll(async () => {
    await writeAudio(join(root, 'a.mp3'), {
      seconds: 65,
      tags: { title: 'Blue Moon', artist: 'The Band', year: 1961, trackNumber: 3 },
    });
    await writeAudio(join(root, 'sub/b.flac'), { tags: { title: '=1+1, "two"\u001b[31m', artist: 'Band' } });
    await writeFile(join(root, 'broken.mp3'), 'no audio');
    firstScan = await runLedgerline(['scan', '-v', basename(root)], home.env, { cwd: dirname(root) });
  });

  test('is reported file by file, and an unreadable file is no failure', () => {
    expect(firstScan).toMatchObject({
      code: 0,
      stdout: '2 added, 0 updated, 0 moved, 0 missing, 0 unchanged, 1 failed\n',
    });
    expect(firstScan.stderr.trim().split('\n').sort()).toEqual([
      `A ${root}/a.mp3`,
      `A ${root}/sub/b.flac`,
      expect.stringContaining(`Cannot read ${root}/broken.mp3: `),
    ]);
  });

  test('is listed as a table, without the escape sequences that a tag holds', async () => {
    const text = await out('find');
    expect(text.split('\n')[2]).toMatch(/^[0-9a-f]{20} +The Band +3 +Blue Moon +1961 +1:05$/);
    expect(text).not.toContain('\u001b');
  });

  test('is listed as CSV in which text stays text', async () => {
    const [header, row] = (await out('find', '--csv', '--folder', join(root, 'sub'))).split('\n');
    expect(header).toMatch(/^id,sourceId,location,driveId,status,title,artist,/);
    expect(row).toContain(`,present,"'=1+1, ""two""`);
  });

  test('is listed as M3U, and by a template', async () => {
    expect(await out('find', '--m3u', 'moon')).toBe(
      `#EXTM3U\n#EXTINF:65,The Band - Blue Moon\n${root}/a.mp3\n`,
    );
    expect(
      await out(
        'find',
        '--sort',
        '-year',
        '-n',
        '1',
        '--format',
        '{trackNumber:02}\\t{artist:9}|{time} {{x}}',
      ),
    ).toBe('03\tThe Band |1:05 {x}\n');
  });

  test('is matched exactly or blind to case', async () => {
    const artists = (...args) => out('find', '--format', '{artist}', ...args);
    expect(
      await Promise.all([
        artists('--exact', 'artist:The Band'),
        artists('--exact', 'artist:band'),
        artists('-ei', 'artist:band'),
      ]),
    ).toEqual(['The Band\n', '', 'Band\n']);
    expect(await artists('band', '-title:moon')).toBe('Band\n');
    expect(await home.json('find', 'nothing like it')).toEqual([]);
  });

  test('is edited, and the edit undone by the command that it prints', async () => {
    const [{ id }] = await home.json('find', 'moon');
    const [, batch] = /ledgerline undo (\w+)/.exec(await out('edit', id, 'title=a=b', 'year='));
    expect(await out('history', id)).toMatch(/title: "Blue Moon" -> "a=b"\n +year: 1961 -> null/);
    await home.json('undo', batch);
    expect(await home.json('find', 'moon')).toMatchObject([{ id, year: 1961 }]);
  });

  test('gives its counts and exit 1 while it is offline', async () => {
    await rename(root, `${root}-away`);
    const result = await home.run('scan', '--json');
    expect([result.code, result.json(), result.stderr]).toEqual([
      1,
      expect.objectContaining({ missing: 0 }),
      expect.stringMatching(/^error: "My Music" is offline.*\n$/),
    ]);
    expect(await home.json('source', 'list')).toMatchObject([{ state: 'offline', tracks: 2, problems: 1 }]);
  });
});

describe('a mistake', () => {
  const home = new Household();
  const folder = tempFolder();
  let google, closedPort;
  beforeAll(async () => {
    [google, closedPort] = await Promise.all([startGoogleStandIn(), freePort()]);
    await writeFile(join(folder, 'other.json'), '{"type":"something else"}');
  });
  afterAll(() => google.close());

  test.each([
    [['scan', join(folder, 'muisc')], () => ({}), /muisc does not exist/],
    [['serve', '--port', '0', join(folder, 'muisc')], () => ({}), /muisc does not exist/],
    [['source', 'add', join(folder, 'other.json')], () => ({}), /is not a folder/],
    [
      ['source', 'add', 'https://drive.google.com/drive/foldres/abc'],
      () => ({}),
      /does not name a Drive folder/,
    ],
    [['source', 'add', 'drive:abc'], () => ({}), /abc was not found/],
    [['source', 'add', 'drive:abc'], () => ({ LEDGERLINE_GOOGLE_CREDENTIALS: '' }), /google login/],
    [
      ['source', 'add', 'drive:abc'],
      () => ({ LEDGERLINE_GOOGLE_CREDENTIALS: join(folder, 'absent.json') }),
      /absent\.json/,
    ],
    [
      ['serve', '--port', '0'],
      () => ({ LEDGERLINE_GOOGLE_CREDENTIALS: join(folder, 'other.json') }),
      /other\.json/,
    ],
    [['sheet', 'link', 'abc'], () => ({}), /abc/],
    [['find'], () => ({ DATABASE_URL: 'postgress://localhost/music' }), /DATABASE_URL/],
    [
      ['find'],
      () => ({ DATABASE_URL: `postgresql://me:hidden@127.0.0.1:${closedPort}/music` }),
      /^(?!.*hidden).*ECONNREFUSED/,
    ],
    [['worker', 'scanner'], () => ({}), /needs REDIS_URL/],
    [['edit', 'abc', 'title=x'], () => ({}), /no track with the id "abc"/],
    [['config', 'set', 'sheet.policy', 'mine'], () => ({}), /one of merge, db-wins/],
    [['find', '--format', '{titel}'], () => ({}), /no field \{titel\}/],
  ])('gives one line that names the cause: case %#', async (args, env, cause) => {
    const result = await runLedgerline(args, { ...google.env, ...home.env, ...env() });
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/^error: [^\n]+\n$/) });
    expect(result.stderr).toMatch(cause);
  });

  test('changes nothing', async () => {
    expect(await home.json('verify')).toMatchObject({ events: 0 });
    expect(await home.json('config', 'get', 'sheet.policy')).toBe('merge');
  });

  test.each([[['sacn']], [['find', '--colour']], [['edit', 'abc', 'title']], [['worker', 'cleaner']], [[]]])(
    'in usage gives exit 2: %j',
    async (args) => {
      expect(await home.run(...args)).toMatchObject({ code: 2, stdout: '' });
    },
  );
});
