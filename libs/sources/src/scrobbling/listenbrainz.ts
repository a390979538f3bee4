import { text } from 'node:stream/consumers';
import { valueOf, cleanText, invalid, type LedgerlineError, type TrackState } from '@ledgerline/domain';
import { fetchAddress } from '@ledgerline/media';
import { z } from 'zod';

export const LISTENBRAINZ_URL = 'https://api.listenbrainz.org';
const LIMITS = { maxBytes: 64 * 1024, timeoutMs: 20_000 };
const MUSICBRAINZ_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const validation = z.object({ valid: z.boolean(), user_name: z.string().max(200).optional() });

/** ListenBrainz, or a server that speaks its protocol. */
export interface ScrobbleServer {
  url: string;
  token: string;
  allowLocal: boolean;
  signal?: AbortSignal;
}

export interface Listen {
  listened_at: number;
  track_metadata: object;
}

/** Null for what the protocol cannot name. */
export function listenOf(track: TrackState, playedAt: string): Listen | null {
  const [artist, title] = [valueOf(track, 'artist'), valueOf(track, 'title')];
  if (artist === null || title === null) return null;
  const idOf = (field: 'musicBrainzTrackId' | 'musicBrainzAlbumId'): string | undefined =>
    MUSICBRAINZ_ID.exec(valueOf(track, field) ?? '')?.[0];
  return {
    listened_at: Math.floor(Date.parse(playedAt) / 1000),
    track_metadata: {
      artist_name: artist,
      track_name: title,
      release_name: valueOf(track, 'album') ?? undefined,
      additional_info: {
        submission_client: 'Ledgerline',
        duration_ms: valueOf(track, 'durationMs') || undefined,
        tracknumber: valueOf(track, 'trackNumber') ?? undefined,
        recording_mbid: idOf('musicBrainzTrackId'),
        release_mbid: idOf('musicBrainzAlbumId'),
      },
    },
  };
}

async function call(
  { url, token, ...guard }: ScrobbleServer,
  path: string,
  body?: object,
): Promise<{ status: number; answer: string }> {
  const options = {
    ...{ ...LIMITS, ...guard, authorization: `Token ${token}`, expected: [400, 401] },
    ...(body && { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } }),
  };
  return fetchAddress(new URL(`${url}/1/${path}`), options, async (fetched) => {
    if (fetched.status === 401) throw refusedToken(url);
    return { status: fetched.status, answer: await text(fetched.body) };
  });
}

function refusedToken(url: string): LedgerlineError {
  return invalid(
    `${new URL(url).host} does not accept the token. Copy it from your settings there, and connect again.`,
  );
}

/** The name of the token's account. */
export async function accountOf(server: ScrobbleServer): Promise<string> {
  const { answer } = await call(server, 'validate-token');
  const found = await new Response(answer).json().then(
    (json) => validation.safeParse(json).data,
    () => undefined,
  );
  if (!found)
    throw invalid(`${server.url} does not answer as ListenBrainz does. Give the address of its API.`);
  if (!found.valid) throw refusedToken(server.url);
  return cleanText(found.user_name ?? '') ?? 'your account';
}

/** Gives how many the server refused. It refuses all for one, so they are then sent singly. */
export async function submitListens(server: ScrobbleServer, listens: readonly Listen[]): Promise<number> {
  if (listens.length === 0) return 0;
  const body = { listen_type: listens.length === 1 ? 'single' : 'import', payload: listens };
  if ((await call(server, 'submit-listens', body)).status !== 400) return 0;
  if (listens.length === 1) return 1;
  let refused = 0;
  for (const listen of listens) refused += await submitListens(server, [listen]);
  return refused;
}
