import { api, urlOf } from './client';

/** Never run: the type check fails if one of these mistakes compiles. */
export async function misuse(id: string): Promise<unknown> {
  // @ts-expect-error No such route.
  await api.get('/api/trakcs');
  // @ts-expect-error No such method on the route.
  await api.delete('/api/tracks/{id}', { id });
  // @ts-expect-error The path needs its id.
  urlOf('/api/tracks/{id}/stream');
  // @ts-expect-error No such parameter.
  await api.get('/api/albums', { sortedBy: 'name' });
  // @ts-expect-error No such value of a parameter.
  await api.get('/api/albums', { order: 'loudest' });
  // @ts-expect-error The body is required.
  await api.post('/api/playlists');
  // @ts-expect-error No such field in the body.
  await api.post('/api/playlists', { body: { name: 'Mix', isShared: true } });
  // @ts-expect-error A field of the wrong type.
  await api.put('/api/tracks/{id}/rating', { id, body: { rating: 'five' } });
  // @ts-expect-error The route takes no body.
  await api.put('/api/tracks/{id}/star', { id, body: { starred: true } });
  // @ts-expect-error No such field in the answer.
  return (await api.get('/api/tracks/{id}', { id })).name;
}
