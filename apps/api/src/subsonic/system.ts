import { fold, forbidden, hasRole } from '@ledgerline/domain';
import { mayShare, ownSources, totalTracks } from '@ledgerline/library';
import { isScanDue, requestScan } from '@ledgerline/sources';
import type { Fields } from './envelope';
import { musicFolderId } from './folder-ids';
import type { Call, Endpoints } from './parameters';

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
  tokenInfo: ({ caller }) => ({ tokenInfo: { username: caller.name } }),
  getScanStatus: scanStatus,

  async startScan(call) {
    await requestScan(call.library, call.caller, call.queue);
    return scanStatus(call);
  },

  async getUser({ library, caller, parameters }) {
    if (fold(parameters.optional('username') ?? caller.name) !== fold(caller.name)) {
      throw forbidden('An app can read only the account that it signed in with.');
    }
    const granted = { streamRole: true, downloadRole: true, playlistRole: true, commentRole: true };
    const withheld = { settingsRole: false, uploadRole: false, coverArtRole: false };
    return {
      user: {
        ...{ username: caller.name, scrobblingEnabled: true, ...granted, ...withheld },
        adminRole: hasRole(caller, 'admin'),
        podcastRole: hasRole(caller, 'editor'),
        shareRole: await mayShare(library, caller),
        jukeboxRole: false,
        videoConversionRole: false,
        folder: (await ownSources(library, caller)).map(musicFolderId),
      },
    };
  },
};

async function scanStatus({ library, caller }: Call): Promise<Fields> {
  const { trackCount } = await totalTracks(library, caller, {});
  return { scanStatus: { scanning: await isScanDue(library, caller), count: trackCount } };
}
