import { makeAudio, runLedgerline, startGoogleStandIn, tempFolder } from '@ledgerline/testing';

test('the sheet commands answer in JSON or in words, and fail in one line', async () => {
  const google = await startGoogleStandIn();
  const env = { LEDGERLINE_DATA: tempFolder(), ...google.env };
  const run = (...args) => runLedgerline(args, env);
  const failure = (text) => ({
    code: 1,
    stderr: expect.stringMatching(new RegExp(`^error: .*${text}.*\\n$`)),
  });
  try {
    const folderId = google.drive.addFolder('Music');
    google.drive.addFile('one.mp3', folderId, makeAudio({ tags: { title: 'One' } }));
    await run('scan', `drive:${folderId}`);
    expect(await run('sheet', 'link', 'mistyped')).toMatchObject(failure('mistyped was not found'));
    expect((await run('sheet', 'restore')).code).toBe(2);

    const { spreadsheetId, url } = (await run('sheet', 'create', '--json')).json();
    expect(url).toContain(spreadsheetId);
    expect((await run('sheet', 'sync', '--json')).json()).toMatchObject({
      rowsAdded: 1,
      conflicts: 0,
      problems: [],
    });

    const tab = google.sheets.get(spreadsheetId).tab('Music');
    const [{ id }] = (await run('find', '--json')).json();
    await run('edit', id, 'title=Eins');
    tab.type('B2', 'Uno');
    tab.type('F2', 'soon');
    expect((await run('sheet', 'sync', '--dry-run')).stdout).toMatch(
      /conflict\) +Music +B2 +Eins +title +Uno +Eins/,
    );
    expect(await run('sheet', 'sync')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/1 row updated[^]*1 conflict/),
      stderr: expect.stringMatching(/cell F2: year must be/),
    });
    expect((await run('sheet', 'conflicts')).stdout).toMatch(/title +Uno +Eins/);
    expect((await run('sheet', 'conflicts', 'take', '--all', '--json')).json()).toMatchObject({
      resolved: 1,
    });

    expect((await run('sheet', 'columns', 'add', 'Composer')).stdout).toMatch(/Added composer to "Music"/);
    expect((await run('sheet', 'columns')).stdout).toMatch(/composer +Composer +Music/);

    const selfTest = await run('sheet', 'selftest');
    expect([selfTest.code, selfTest.stdout.match(/^passed /gm)?.length]).toEqual([0, 7]);
    expect((await run('sheet', 'share')).stdout).toMatch(/@stand-in\.example +owner/);

    expect((await run('sheet', 'invalid', 'reset', '--all', '--json')).json()).toEqual({ reset: 1 });
    tab.set('C1', [['pasted', 'over']]);
    expect((await run('sheet', 'sync')).stdout).toMatch(/To review: ledgerline sheet held/);
    expect((await run('sheet', 'held')).stdout).toMatch(/over the header[^]*C1 +artist +artist +pasted/);
    await run('sheet', 'held', 'reject', '--all');
    expect([tab.value('C1'), tab.value('F2')]).toEqual(['artist', '']);

    tab.type('A1', 'file');
    const incomplete = await run('sheet', 'sync', '--json');
    expect(incomplete).toMatchObject(failure('drive_id'));
    expect(incomplete.json()).toMatchObject({ complete: false });
  } finally {
    await google.close();
  }
});
