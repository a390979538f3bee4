import { Argument, Command } from 'commander';
import { startSubsonicApi } from '../../../api/src/subsonic/subsonic.fixture';
import { createProgram } from '../program';
import { apiLosses, commandLosses } from './losses.fixture';
import { commandsOf, readRelease, releaseNames } from './releases.fixture';

describe.each(releaseNames())('nothing of release %s is lost', (name) => {
  const { openApi, commands, subsonic } = readRelease(name);
  let api;
  beforeAll(async () => void (api = await startSubsonicApi()));
  afterAll(() => api.close());

  test('from the REST API', async () => {
    expect(apiLosses(openApi, await api.json('GET', '/api/openapi.json'))).toEqual([]);
  });

  test('from the command', () => {
    expect(commandLosses(commands, commandsOf(createProgram('0')))).toEqual([]);
  });

  test('from Subsonic', async () => {
    const unserved = [];
    for (const method of [...subsonic, 'getNothing']) {
      if (/does not serve/.test(await (await api.get(method)).text())) unserved.push(method);
    }
    expect(unserved).toEqual(['getNothing']);
  });
});

describe('comparing two OpenAPI documents', () => {
  const { openApi } = readRelease('4c09d86');
  const JSON_TYPE = 'application/json';
  const [TRACK, STREAM] = ['/api/tracks/{id}', '/api/tracks/{id}/stream'];
  const [EDIT, PLAY] = [`PATCH ${TRACK}`, `GET ${STREAM}`];

  function lossesAfter(change) {
    const changed = JSON.parse(JSON.stringify(openApi));
    const { paths, components } = changed;
    const [edit, play] = [paths[TRACK].patch, paths[STREAM].get];
    const body = edit.requestBody.content[JSON_TYPE].schema;
    change({ paths, edit, play, body, schemas: components.schemas });
    return apiLosses(openApi, changed);
  }

  test.each([
    [`${EDIT}: is gone`, ({ paths }) => delete paths[TRACK].patch],
    [`${EDIT}: x-role was editor, is listener`, ({ edit }) => (edit['x-role'] = 'listener')],
    [`${EDIT} sign-in session: is gone`, ({ edit }) => edit.security.pop()],
    [`${PLAY} header Range: is gone`, ({ play }) => play.parameters.pop()],
    [`${PLAY} query format: "wav" is gone`, ({ play }) => play.parameters[1].schema.enum.pop()],
    [`${PLAY} query format: is newly required`, ({ play }) => (play.parameters[1].required = true)],
    [`${PLAY} query bitrate: maximum is tighter`, ({ play }) => (play.parameters[2].schema.maximum = 256)],
    [`${PLAY} answer 206: is gone`, ({ play }) => delete play.responses[206]],
    [
      `${EDIT} answer 200 header X-Ledgerline-Batch: is gone`,
      ({ edit }) => delete edit.responses[200].headers,
    ],
    [`${EDIT} body ${JSON_TYPE} year: is gone`, ({ body }) => delete body.properties.year],
    [`${EDIT} body ${JSON_TYPE} year: string is gone`, ({ body }) => body.properties.year.anyOf.pop()],
    [`${EDIT} body ${JSON_TYPE} year: null is gone`, ({ body }) => delete body.properties.year.nullable],
    [`${EDIT} body ${JSON_TYPE} year: is newly required`, ({ body }) => (body.required = ['year'])],
  ])('notices that %s', (loss, change) => expect(lossesAfter(change)).toEqual([loss]));

  test.each([
    ['items[] year: is gone', ({ Track }) => delete Track.properties.year],
    ['items[] id: may be absent', ({ Track }) => (Track.required = [])],
    ['items[] id: string is gone', ({ Track }) => (Track.properties.id.type = 'number')],
    ['items[] status: "missing" is gone', ({ Track }) => (Track.properties.status.enum = ['present'])],
    ['condition kind: "all" is gone', ({ Condition }) => Condition.oneOf.shift()],
  ])('notices in a named schema that %s', (loss, change) => {
    expect(lossesAfter(({ schemas }) => change(schemas))).toContainEqual(expect.stringContaining(loss));
  });

  test('allows additions, and a schema that is given a name', () => {
    const losses = lossesAfter(({ paths, edit, play, body, schemas }) => {
      paths['/api/new'] = { get: play };
      play.parameters[1].schema.enum.push('alac');
      play.parameters.push({ name: 'gain', in: 'query' });
      schemas.Track.properties.label = { type: 'string' };
      schemas.Track.required.push('label');
      schemas.Edit = body;
      edit.requestBody.content[JSON_TYPE].schema = { $ref: '#/components/schemas/Edit' };
    });
    expect(losses).toEqual([]);
  });
});

describe('comparing two command lists', () => {
  function commands(change = () => undefined) {
    const program = new Command('app');
    const add = program.command('add').alias('new').option('-p, --path <path>');
    add.addArgument(new Argument('[kind...]').choices(['song', 'album']));
    change(add);
    return commandsOf(program);
  }

  test.each([
    ['app add: is gone', (add) => add.name('put')],
    ['app new: is gone', (add) => add.aliases().pop()],
    ['app add argument 1: is gone', (add) => add.registeredArguments.pop()],
    ['app add argument 1: "album" is gone', (add) => add.registeredArguments[0].choices(['song'])],
    ['app add argument 1: is newly required', (add) => add.registeredArguments[0].argRequired()],
    ['app add argument 1 repeated: is gone', (add) => (add.registeredArguments[0].variadic = false)],
    ['app add --path: is gone', (add) => add.options.pop()],
    ['app add -p: is gone', (add) => (add.options[0].short = undefined)],
    ['app add --path: string is gone', (add) => (add.options[0].required = false)],
    ['app add --name: is newly required', (add) => add.requiredOption('--name <name>')],
  ])('notices that %s', (loss, change) =>
    expect(commandLosses(commands(), commands(change))).toContain(loss),
  );

  test('allows additions', () => {
    const more = commands((add) => add.alias('put').option('--quiet').command('many'));
    expect(commandLosses(commands(), more)).toEqual([]);
  });
});
