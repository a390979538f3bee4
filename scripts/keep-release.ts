import { startTestApi } from '../apps/api/src/api.fixture';
import { ENDPOINTS } from '../apps/api/src/subsonic/subsonic.controller';
import type { ApiDocument } from '../apps/cli/src/compatibility/losses.fixture';
import { commandsOf, keepRelease } from '../apps/cli/src/compatibility/releases.fixture';
import { createProgram } from '../apps/cli/src/program';

const [name] = process.argv.slice(2);
if (!name) throw new Error('Name the release: npx tsx scripts/keep-release.ts NAME');

const api = await startTestApi();
const openApi = await api.json<ApiDocument>('GET', '/api/openapi.json').finally(() => api.close());
keepRelease(name, {
  openApi,
  commands: commandsOf(createProgram(name)),
  // The one method that needs no sign-in is not in the table.
  subsonic: [...ENDPOINTS.keys(), 'getOpenSubsonicExtensions'],
});
