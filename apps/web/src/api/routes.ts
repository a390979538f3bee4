import type { paths } from './generated/openapi';

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

/** The routes that have this method, spelt as in the OpenAPI document: `/api/tracks/{id}`. */
export type Route<M extends Method = 'get'> = {
  [R in keyof paths]: paths[R][M] extends undefined ? never : R;
}[keyof paths];

type ContentOf<Message> = Message extends { content: infer Content } ? Content[keyof Content] : undefined;

export type Answer<R extends keyof paths, M extends Method = 'get'> = paths[R][M] extends {
  responses: infer Responses;
}
  ? ContentOf<Responses[keyof Responses & (200 | 201 | 202 | 204)]>
  : never;

/** One of those that a route lists. */
export type Item<R extends keyof paths, M extends Method = 'get'> =
  Answer<R, M> extends { items: (infer One)[] } ? One : never;

/** Sending changes nothing, so a read-only list will do. */
type Sent<Value> = Value extends Blob ? Value : { readonly [Key in keyof Value]: Sent<Value[Key]> };

export type Body<R extends keyof paths, M extends Method = 'post'> = paths[R][M] extends {
  requestBody: infer Message;
}
  ? Sent<ContentOf<Message>>
  : undefined;

type Given<Part> = [NonNullable<Part>] extends [never] ? unknown : NonNullable<Part>;

type ParamsOf<Operation> = Operation extends { parameters: { path?: infer OfPath; query?: infer OfQuery } }
  ? Given<OfPath> & Given<OfQuery>
  : never;

/** The parameters of a route's path and query side by side, and its `body`. */
export type Input<R extends keyof paths, M extends Method = 'get'> = R extends unknown
  ? ParamsOf<paths[R][M]> & (object extends Given<Body<R, M>> ? { body?: Body<R, M> } : { body: Body<R, M> })
  : never;

/** The input may be left out where nothing in it is required. */
export type Arguments<R extends keyof paths, M extends Method, Options> =
  object extends Input<R, M>
    ? [input?: Input<R, M>, options?: Options]
    : [input: Input<R, M>, options?: Options];

export type GoogleStatus = Answer<'/api/google'>;
export type ImportSummary = Answer<'/api/imports', 'post'>;
export type SourceStatus = Item<'/api/sources'>;
