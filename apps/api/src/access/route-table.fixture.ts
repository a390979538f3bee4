import type { Role } from '@ledgerline/domain';

/**
 * What a test sends. `{track}`, `{source}`, `{file}` and the like stand for real things of a source that
 * the outsider lacks. The parameters in a route's path are filled in the same way.
 */
export interface Probe {
  query?: string;
  json?: unknown;
  body?: string;
}

/** Whatever the outcome, no answer to the outsider may hold anything of that source. */
export interface Row extends Probe {
  /** The lowest role that may call the route. `channel` is Drive, with a token of its own. */
  role: Role | 'public' | 'channel';
  /** What an editor who lacks the source gets: one of the outcomes below, or JSON with this in it. */
  outsider: 'unrelated' | 'refused' | 'absent' | 'filtered' | { sees: object };
}

/** The route has nothing to do with sources. */
const unrelated = (role: Row['role']): Row => ({ role, outsider: 'unrelated' });
/** 403. */
const refused = (role: Row['role'], probe?: Probe): Row => ({ role, outsider: 'refused', ...probe });
/** 404, where an editor with the source succeeds. */
const absent = (role: Role, probe?: Probe): Row => ({ role, outsider: 'absent', ...probe });
/** A success, where the answer to an editor with the source does show it. */
const filtered = (role: Role, probe?: Probe): Row => ({ role, outsider: 'filtered', ...probe });
/** A success with these numbers, where an editor with the source gets others. */
const counted = (role: Role, sees: object, probe?: Probe): Row => ({ role, outsider: { sees }, ...probe });

const PUBLIC = unrelated('public');
const ADMIN = refused('admin');

/** Every route. A disabled member is a stranger to each. It is written out, so that a new one cannot pass without a decision here. */
export const ROUTES: Readonly<Record<string, Row>> = {
  'GET /': PUBLIC,
  'GET /healthz': PUBLIC,
  'GET /readyz': PUBLIC,
  'GET /metrics': ADMIN,
  'GET /api/openapi.json': PUBLIC,

  'GET /api/setup': PUBLIC,
  'POST /api/setup': PUBLIC,
  'GET /api/session': PUBLIC,
  'POST /api/session': PUBLIC,
  'DELETE /api/session': PUBLIC,
  'POST /api/links/check': PUBLIC,
  'POST /api/invitations/accept': PUBLIC,
  'POST /api/password-reset': PUBLIC,
  'GET /api/me': unrelated('listener'),
  'POST /api/me/password': unrelated('listener'),
  'GET /api/me/sessions': unrelated('listener'),
  'DELETE /api/me/sessions': unrelated('listener'),
  'DELETE /api/me/sessions/{id}': unrelated('listener'),
  'GET /api/me/tokens': unrelated('listener'),
  'POST /api/me/tokens': unrelated('listener'),
  'DELETE /api/me/tokens/{id}': unrelated('listener'),
  'GET /api/users': ADMIN,
  'POST /api/users': ADMIN,
  'PATCH /api/users/{id}': ADMIN,
  'DELETE /api/users/{id}': ADMIN,
  'POST /api/users/{id}/reset': ADMIN,
  'GET /api/users/removed': ADMIN,
  'GET /api/users/{id}/secrets': ADMIN,
  'POST /api/users/{id}/disable': ADMIN,
  'POST /api/users/{id}/enable': ADMIN,
  'GET /api/links': ADMIN,
  'DELETE /api/links/{id}': ADMIN,
  'GET /api/invitations': ADMIN,
  'POST /api/invitations': ADMIN,
  'DELETE /api/invitations/{id}': ADMIN,
  'GET /api/tokens': ADMIN,
  'POST /api/tokens': ADMIN,
  'DELETE /api/tokens/{id}': ADMIN,

  'GET /api/tracks': filtered('listener', { query: 'all=true' }),
  'POST /api/tracks/search': filtered('listener', {
    json: { selection: { condition: { kind: 'folder', sourceId: '{source}', path: '' }, sort: [] } },
  }),
  'GET /api/tracks/{id}': absent('listener'),
  'GET /api/tracks/{id}/stream': absent('listener'),
  'GET /api/tracks/{id}/cover': absent('listener'),
  'GET /api/tracks/{id}/extras': absent('listener'),
  'GET /api/tracks/{id}/chapters': absent('listener'),
  'GET /api/tracks/{id}/lyrics': absent('listener'),
  'GET /api/facets/{field}': filtered('listener'),
  'GET /api/totals': counted('listener', { trackCount: 1 }),
  'GET /api/folders': filtered('listener'),
  'GET /api/selection': unrelated('listener'),
  'GET /api/successors': unrelated('editor'),
  'GET /api/duplicates': filtered('listener'),
  'POST /api/duplicates/merge': absent('editor', { json: { trackIds: ['{track}'], dryRun: true } }),
  'GET /api/duplicates/merged': ADMIN,
  'GET /api/export': filtered('listener'),

  'GET /api/albums': filtered('listener'),
  'GET /api/albums/{id}': absent('listener'),
  'GET /api/albums/{id}/cover': absent('listener'),
  'PUT /api/albums/{id}/star': absent('listener'),
  'DELETE /api/albums/{id}/star': absent('listener'),
  'PUT /api/albums/{id}/rating': absent('listener', { json: { rating: 3 } }),
  'POST /api/albums/merge': absent('editor', { json: { albumIds: ['{album}', '{otherAlbum}'] } }),
  'POST /api/albums/split': absent('editor', { json: { trackIds: ['{track}'] } }),
  'GET /api/artists': filtered('listener'),
  'GET /api/artists/{id}': absent('listener'),
  'GET /api/artists/{id}/tracks': absent('listener'),
  'PUT /api/artists/{id}/star': absent('listener'),
  'DELETE /api/artists/{id}/star': absent('listener'),
  'PUT /api/artists/{id}/rating': absent('listener', { json: { rating: 3 } }),
  'POST /api/artists/{id}/rename': absent('editor', { json: { name: 'Hushed again' } }),
  'GET /api/genres': filtered('listener'),

  'GET /api/tracks/{id}/listening': absent('listener'),
  'PUT /api/tracks/{id}/rating': absent('listener', { json: { rating: 3 } }),
  'PUT /api/tracks/{id}/star': absent('listener'),
  'DELETE /api/tracks/{id}/star': absent('listener'),
  'PUT /api/tracks/{id}/position': absent('listener', { json: { positionMs: 500 } }),
  'POST /api/plays': absent('listener', { json: { plays: [{ trackId: '{track}' }] } }),
  'GET /api/plays': filtered('listener'),

  'GET /api/player': filtered('listener'),
  'PUT /api/player': unrelated('listener'),
  'PUT /api/player/position': unrelated('listener'),
  'POST /api/player/source': filtered('listener', { json: { kind: 'playlist', playlistId: '{playlist}' } }),
  'POST /api/player/tracks': filtered('listener', { json: { trackIds: ['{track}'] } }),
  'GET /api/player/stations/{id}': unrelated('listener'),
  'GET /api/tracks/{id}/relay': unrelated('listener'),

  'GET /api/playlists': filtered('listener'),
  'POST /api/playlists': absent('listener', { json: { name: 'Mine', trackIds: ['{track}'] } }),
  'GET /api/playlists/{id}': counted('listener', { trackCount: 1 }),
  'PATCH /api/playlists/{id}': refused('listener', { json: { name: 'Mine' } }),
  'DELETE /api/playlists/{id}': refused('listener'),
  'GET /api/playlists/{id}/entries': filtered('listener', { query: 'all=true' }),
  'POST /api/playlists/{id}/entries': refused('listener', { json: { trackIds: ['{track}'] } }),
  'POST /api/playlists/{id}/entries/move': refused('listener', { json: { entryIds: [1], before: null } }),
  'POST /api/playlists/{id}/entries/remove': refused('listener', { json: { entryIds: [1] } }),
  'GET /api/playlists/{id}/export': filtered('listener'),
  'GET /api/rhythmbox/playlists.xml': filtered('listener'),
  'POST /api/imports': counted('listener', { skipped: 1 }, { query: 'name=a.m3u', body: '{file}\n' }),

  'PATCH /api/tracks/{id}': absent('editor', { json: { year: 1999 } }),
  'POST /api/bulk-edit': filtered('editor', { json: { everything: true, fields: { composer: 'Anon' } } }),
  'GET /api/keywords': filtered('listener'),
  'POST /api/keywords': absent('editor', { json: { trackIds: ['{track}'], add: ['calm'] } }),
  'POST /api/tags/write': ADMIN,
  'GET /api/events': filtered('listener', { query: 'after=0' }),
  'GET /api/tracks/{id}/history': absent('listener'),
  'GET /api/activity': filtered('editor'),
  'GET /api/activity/{batch}': absent('editor'),
  'POST /api/batches/{batch}/undo': absent('listener'),

  'GET /api/sources': filtered('listener'),
  'POST /api/sources': ADMIN,
  'PATCH /api/sources/{id}': ADMIN,
  'POST /api/sources/{id}/move': ADMIN,
  'POST /api/sources/{id}/remove': ADMIN,
  'GET /api/sources/{id}/problems': ADMIN,
  'GET /api/sources/{id}/skipped': ADMIN,
  'PUT /api/sources/{id}/ignore': ADMIN,
  'POST /api/scans': ADMIN,
  'GET /api/scans/{id}': counted('editor', { counts: null }),
  'POST /api/webhooks/rescan': absent('editor', { json: { sourceId: '{source}' } }),
  'POST /api/webhooks/drive': refused('channel'),
  'GET /api/webhooks/secrets': ADMIN,
  'POST /api/webhooks/secrets': ADMIN,
  'DELETE /api/webhooks/secrets/{id}': ADMIN,

  'GET /api/sheet': refused('editor'),
  'POST /api/sheet': ADMIN,
  'POST /api/sheet/link': ADMIN,
  'DELETE /api/sheet/link': ADMIN,
  'POST /api/sheet/sync': refused('editor'),
  'POST /api/sheet/push': refused('editor'),
  'POST /api/sheet/pull': refused('editor'),
  'GET /api/sheet/conflicts': refused('editor'),
  'POST /api/sheet/conflicts/resolve': refused('editor'),
  'GET /api/sheet/removed': refused('editor'),
  'POST /api/sheet/removed/restore': refused('editor'),
  'GET /api/google': ADMIN,
  'POST /api/google/check': ADMIN,
  'POST /api/google/login': ADMIN,
  'POST /api/google/login/finish': ADMIN,
  'PUT /api/google/credentials': ADMIN,
  'POST /api/google/logout': ADMIN,

  'GET /api/entry-types': counted('listener', { items: { 0: { type: 'song', count: 1 } } }),
  'GET /api/entry-types/{type}/entries': filtered('listener'),
  'GET /api/entries/{id}': absent('listener'),
  'GET /api/stations': unrelated('listener'),
  'POST /api/stations': unrelated('editor'),
  'DELETE /api/stations/{id}': unrelated('editor'),
  'GET /api/podcasts': unrelated('listener'),
  'POST /api/podcasts': unrelated('editor'),
  'POST /api/podcasts/refresh': unrelated('editor'),
  'GET /api/podcasts/opml': unrelated('listener'),
  'POST /api/podcasts/opml': unrelated('editor'),
  'GET /api/podcasts/{id}': unrelated('listener'),
  'POST /api/podcasts/{id}/refresh': unrelated('editor'),
  'DELETE /api/podcasts/{id}': unrelated('editor'),
  'GET /api/episodes': unrelated('listener'),
  'GET /api/catalogues': unrelated('listener'),
  'POST /api/catalogues': ADMIN,
  'DELETE /api/catalogues/{id}': ADMIN,

  'GET /api/devices': ADMIN,
  'POST /api/devices': ADMIN,
  'GET /api/devices/{id}': ADMIN,
  'PATCH /api/devices/{id}': ADMIN,
  'DELETE /api/devices/{id}': ADMIN,
  'GET /api/devices/{id}/plan': ADMIN,
  'GET /api/devices/{id}/sync': ADMIN,
  'POST /api/devices/{id}/sync': ADMIN,
  'POST /api/devices/{id}/defer': ADMIN,
  'POST /api/devices/{id}/cancel': ADMIN,
  'GET /api/profiles/built-in': unrelated('listener'),
  'GET /api/profiles': ADMIN,
  'POST /api/profiles/parse': ADMIN,
  'PUT /api/profiles/{target}/{name}': ADMIN,
  'DELETE /api/profiles/{target}/{name}': ADMIN,
  'GET /api/targets': ADMIN,
  'POST /api/targets/parse': ADMIN,
  'GET /api/targets/{name}': ADMIN,
  'PUT /api/targets/{name}': ADMIN,
  'DELETE /api/targets/{name}': ADMIN,
  'GET /api/presets': ADMIN,
  'POST /api/presets': ADMIN,
  'GET /api/presets/elements': ADMIN,
  'POST /api/presets/parse': ADMIN,
  'PUT /api/presets/{element}/{name}': ADMIN,
  'PATCH /api/presets/{element}/{name}': ADMIN,
  'DELETE /api/presets/{element}/{name}': ADMIN,

  // Another spelling of the same id, so that the tracks stay as the other rows need them.
  'POST /api/tracks/{id}/merge': absent('editor', { json: { otherIds: [' {track}'] } }),
  'POST /api/tracks/{id}/trash': ADMIN,
  'POST /api/tracks/{id}/restore': ADMIN,
  'GET /api/trash': ADMIN,
  'POST /api/prune': ADMIN,
  'POST /api/rebuild': ADMIN,
  'POST /api/verify': ADMIN,
  'GET /api/backups': ADMIN,
  'POST /api/backups': ADMIN,
  'GET /api/backups/{name}': ADMIN,
  'POST /api/doctor': ADMIN,
  'GET /api/config': ADMIN,
  'GET /api/config/{key}': ADMIN,
  'PUT /api/config/{key}': ADMIN,
  'GET /api/attention': unrelated('editor'),
  'GET /api/figures': ADMIN,
  'GET /api/server-folders': ADMIN,
  'GET /api/jobs': ADMIN,
  'GET /api/jobs/counts': ADMIN,
  'GET /api/jobs/workers': ADMIN,
  'POST /api/jobs/{id}/retry': ADMIN,
  'POST /api/jobs/{id}/dismiss': ADMIN,
  'POST /api/jobs/{id}/cancel': ADMIN,
};
