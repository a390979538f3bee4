import { fold, hasRole, LedgerlineError, userActor } from '@ledgerline/domain';
import { requireRole, totalTracks } from '@ledgerline/library';
import { requestScan } from '@ledgerline/sources';
import { loadAllowedSources, nextScan } from '@ledgerline/store';
import type { Call, Endpoints } from './call';
import type { Fields } from './envelope';
import { musicFolderId } from './folder-ids';

const EXTENSIONS = [
  'apiKeyAuthentication',
  'formPost',
  'getPodcastEpisode',
  'indexBasedQueue',
  'songLyrics',
  'transcodeOffset',
];

/** The one answer that needs no sign-in. */
export const OPEN_SUBSONIC_EXTENSIONS: Fields = {
  openSubsonicExtensions: EXTENSIONS.map((name) => ({ name, versions: [1] })),
};

export const SYSTEM: Endpoints = {
  ping: () => ({}),
  getLicense: () => ({ license: { valid: true } }),
  tokenInfo: ({ user }) => ({ tokenInfo: { username: user.name } }),
  getShares: () => ({ shares: { share: [] } }),
  getScanStatus: scanStatus,

  async startScan(call) {
    requireRole(call.user, 'editor');
    await requestScan(call.library, call.queue, { actor: userActor(call.user.id) });
    return scanStatus(call);
  },

  async getUser({ store, user, parameters }) {
    if (fold(parameters.optional('username') ?? user.name) !== fold(user.name)) {
      throw new LedgerlineError('forbidden', 'An app can read only the account that it signed in with.');
    }
    const granted = { streamRole: true, downloadRole: true, playlistRole: true, commentRole: true };
    const withheld = { settingsRole: false, uploadRole: false, coverArtRole: false, shareRole: false };
    return {
      user: {
        ...{ username: user.name, scrobblingEnabled: true, ...granted, ...withheld },
        adminRole: hasRole(user, 'admin'),
        podcastRole: hasRole(user, 'editor'),
        jukeboxRole: false,
        videoConversionRole: false,
        folder: (await loadAllowedSources(store, user.id)).map(musicFolderId),
      },
    };
  },
};

async function scanStatus({ store, user }: Call): Promise<Fields> {
  const { trackCount } = await totalTracks(store, { userId: user.id });
  return { scanStatus: { scanning: (await nextScan(store)) !== null, count: trackCount } };
}
