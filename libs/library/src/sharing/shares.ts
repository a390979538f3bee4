import {
  forbidden,
  hasRole,
  invalid,
  LedgerlineError,
  newId,
  notFound,
  parseShareDescription,
  parseShareExpiry,
  parseShareSubject,
  cleanText,
  shareStatus,
} from '@ledgerline/domain';
import type { Caller, ShareStatus, ShareSubject } from '@ledgerline/domain';
import { deleteShares, insertShare, loadShares, namesOfAllUsers, updateShare } from '@ledgerline/store';
import type { Database, ShareRecord } from '@ledgerline/store';
import type { Library } from '../library';
import { digestOf, newSecret } from '../secrets/bearer-secrets';
import { seal, unseal } from '../secrets/sealing';
import { readSettings } from '../settings';
import { requireTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forAdmins, forListeners } from '../use-case';
import { actingMaker, contentLeft, contentOf } from './shared-content';

export interface Share extends Omit<ShareRecord, 'digest' | 'sealed'> {
  /** The maker's name. */
  maker: string;
  /** Null while it has nothing to play. */
  title: string | null;
  trackCount: number;
  status: ShareStatus;
  /** What follows the server's address. Only its maker gets it, and only while the key that sealed it is there. */
  path: string | null;
  /** The whole link, where the server has a public address. */
  url: string | null;
}

export interface ShareTerms {
  /** Shown to visitors. */
  description?: string | null;
  expiresAt?: Date;
}

export async function isSharingOn(db: Database): Promise<boolean> {
  return (await readSettings(db))['sharing.enabled'];
}

export const mayShare = forListeners(({ store }) => isSharingOn(store));

export const createShare = forListeners(
  async (library, caller, wanted: ShareSubject & ShareTerms): Promise<Share> => {
    const { store, config } = library;
    if (!(await isSharingOn(store))) {
      throw forbidden(
        'Share links are turned off. Ask an admin.',
        '"ledgerline config set sharing.enabled true" turns them on.',
      );
    }
    const [subject, now] = [parseShareSubject(wanted), new Date()];
    const description = parseShareDescription(wanted.description);
    const expiresAt = parseShareExpiry(wanted.expiresAt, now);
    if (subject.kind === 'track') await requireTracks(store, subject.ids, caller.id);
    if ((await contentOf(library, caller, subject)).tracks.length === 0) {
      throw invalid('There is no song in it to share. A link plays no stations, episodes or missing tracks.');
    }
    const secret = newSecret('llv');
    const record: ShareRecord = {
      ...{ id: newId(), makerId: caller.id, ...subject, description, expiresAt },
      ...{ digest: digestOf(secret), sealed: await seal(config, 'share-link', secret) },
      ...{ createdAt: now.toISOString(), lastVisitedAt: null, visitCount: 0 },
    };
    await store.write(async (tx) => {
      // They may have been removed since their request was let in.
      if (!(await actingMaker(tx, caller.id))) throw forbidden('Only a member can make a link.');
      await insertShare(tx, record);
    });
    return viewShare(library, caller, record);
  },
);

/** The newest first. */
export const listOwnShares = forListeners(async (library, caller): Promise<Share[]> =>
  viewShares(library, caller, await loadShares(library.store, { makerId: caller.id })),
);

export const listAllShares = forAdmins(async (library, caller): Promise<Share[]> =>
  viewShares(library, caller, await loadShares(library.store, {})),
);

export const tracksOfShare = forListeners(
  async (library, caller, share: ShareSubject): Promise<Track[]> =>
    (await contentLeft(library, caller, share))?.tracks ?? [],
);

/** A later expiry brings an expired link back. */
export const changeShare = forListeners(
  async (library, caller, id: string, { description, expiresAt }: ShareTerms): Promise<Share> => {
    const changes = {
      ...(description !== undefined && { description: parseShareDescription(description) }),
      ...(expiresAt !== undefined && { expiresAt: parseShareExpiry(expiresAt, new Date()) }),
    };
    const changed = await library.store.write(async (tx) => {
      const [record] = await loadShares(tx, { id: cleanText(id) ?? '', makerId: caller.id });
      if (!record) throw noSuchShare();
      await updateShare(tx, record.id, changes);
      return { ...record, ...changes };
    });
    return viewShare(library, caller, changed);
  },
);

/** One's own; an admin can revoke anyone's. */
export const revokeShare = forListeners(async ({ store }, caller, id: string): Promise<void> => {
  const filter = { id: cleanText(id) ?? '', ...(!hasRole(caller, 'admin') && { makerId: caller.id }) };
  if ((await store.write((tx) => deleteShares(tx, filter))) === 0) throw noSuchShare();
});

function noSuchShare(): LedgerlineError {
  return notFound(
    'You have no share link with that id. It may have been revoked.',
    '"ledgerline share list" shows them.',
  );
}

async function viewShares(library: Library, caller: Caller, records: ShareRecord[]): Promise<Share[]> {
  const shares: Share[] = [];
  for (const record of records) shares.push(await viewShare(library, caller, record));
  return shares;
}

async function viewShare(library: Library, caller: Caller, record: ShareRecord): Promise<Share> {
  const { store } = library;
  const { digest: _digest, sealed, ...facts } = record;
  const [settings, maker] = [await readSettings(store), await actingMaker(store, record.makerId)];
  const content = maker && (await contentLeft(library, maker, record));
  const trackCount = content?.tracks.length ?? 0;
  const path = record.makerId === caller.id ? await pathOf(library, sealed) : null;
  const address = settings['server.publicUrl'];
  return {
    ...facts,
    maker: maker?.name ?? (await namesOfAllUsers(store)).get(record.makerId) ?? record.makerId,
    title: content?.title ?? null,
    trackCount,
    status: shareStatus({ ...record, trackCount }, settings['sharing.enabled'], new Date()),
    path,
    url: path && address ? address + path : null,
  };
}

/** A browser never sends the part after `#`, so no log and no Referer holds it. */
async function pathOf({ config }: Library, sealed: string): Promise<string | null> {
  try {
    return `/share#${await unseal(config, 'share-link', sealed)}`;
  } catch (error) {
    if (error instanceof LedgerlineError) return null;
    throw error;
  }
}
