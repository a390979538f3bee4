import { cleanText, notFound, shareStatus, type Caller, type ShareKind } from '@ledgerline/domain';
import { countShareVisit, keptIds, loadShares, type ShareRecord } from '@ledgerline/store';
import type { Library } from '../library';
import { digestOf } from '../secrets/bearer-secrets';
import type { Track } from '../tracks/track-view';
import { actingMaker, contentLeft, type SharedContent } from './shared-content';
import { isSharingOn } from './shares';

/** Visits closer together count as one, so that a visitor cannot keep the database writing. */
const VISIT_GAP_MS = 60_000;

/** All that a visitor learns. */
export interface SharePage {
  id: string;
  kind: ShareKind;
  title: string;
  artist: string | null;
  description: string | null;
  expiresAt: string;
  tracks: Pick<Track, 'id' | 'title' | 'artist' | 'durationMs'>[];
}

/** A track that a link opens, and as whom it is read. */
export interface SharedTrack {
  track: Track;
  maker: Caller;
}

export async function visitShare(library: Library, secret: string): Promise<SharePage> {
  const { record, content } = await workingShare(library, secret);
  const { id, kind, description, expiresAt, lastVisitedAt } = record;
  const now = new Date();
  if (lastVisitedAt === null || now.getTime() - Date.parse(lastVisitedAt) >= VISIT_GAP_MS) {
    await library.store.write((tx) => countShareVisit(tx, id, now.toISOString()));
  }
  const tracks = content.tracks.map(({ id, title, artist, durationMs }) => ({
    id,
    title,
    artist,
    durationMs,
  }));
  return { id, kind, title: content.title, artist: content.artist, description, expiresAt, tracks };
}

export async function findSharedTrack(
  library: Library,
  { id, secret }: { id: string; secret: string },
  trackId: string,
): Promise<SharedTrack> {
  const { record, maker, content } = await workingShare(library, secret);
  const [keptId] = await keptIds(library.store, [cleanText(trackId) ?? '']);
  const track = record.id === id ? content.tracks.find((one) => one.id === keptId) : undefined;
  if (!track) throw notFound('The link has no such song. Load the page again.');
  return { track, maker };
}

/** Why a link does not work is none of a visitor's business, so every refusal is the same. */
async function workingShare(
  library: Library,
  secret: string,
): Promise<{ record: ShareRecord; maker: Caller; content: SharedContent }> {
  const { store } = library;
  const [record] = await loadShares(store, { digest: digestOf(secret.trim()) });
  const maker = record && (await actingMaker(store, record.makerId));
  const content = maker && (await contentLeft(library, maker, record));
  if (content) {
    const facts = { ...record, trackCount: content.tracks.length };
    if (shareStatus(facts, await isSharingOn(store), new Date()) === 'active')
      return { record, maker, content };
  }
  throw notFound('This link has expired, was withdrawn or is incomplete. Ask its sender for a new one.');
}
