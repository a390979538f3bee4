import { MAX_SHARED_TRACKS, type ShareSubject } from '@ledgerline/domain';
import {
  changeShare,
  createShare,
  isLooseAlbum,
  listOwnShares,
  openPlaylist,
  revokeShare,
  tracksOfShare,
} from '@ledgerline/library';
import type { Share, ShareTerms } from '@ledgerline/library';
import { originOf } from '../http/proxy';
import type { Fields } from './envelope';
import { unlessNotFound } from './failures';
import { missing, type Call, type Endpoints } from './parameters';
import { songFields } from './song-fields';
import { firstTracksOf, subjectOf } from './subjects';

export const SHARES: Endpoints = {
  getShares: async (call) => sharesFields(call, await listOwnShares(call.library, call.caller)),

  async createShare(call) {
    const wanted = { ...(await sharedSubject(call)), ...termsOf(call) };
    return sharesFields(call, [await createShare(call.library, call.caller, wanted)]);
  },

  async updateShare(call) {
    await changeShare(call.library, call.caller, call.parameters.required('id'), termsOf(call));
  },

  deleteShare: ({ library, caller, parameters }) => revokeShare(library, caller, parameters.required('id')),
};

/** Apps send 0 or -1 for a link without an end, which there is not. A blank description clears it. */
function termsOf({ parameters }: Call): ShareTerms {
  const expires = parameters.optional('expires') === '-1' ? undefined : parameters.integer('expires');
  return {
    description: parameters.inPlace('description')[0],
    expiresAt: expires ? new Date(expires) : undefined,
  };
}

/** One album or playlist is shared as such. Anything else stands for the songs that it holds today. */
async function sharedSubject(call: Call): Promise<ShareSubject> {
  const { library, caller, parameters } = call;
  const given = parameters.all('id');
  const first = given[0] ?? missing('id');
  const isOne = given.length === 1;
  if (isOne && (await unlessNotFound(openPlaylist(library, caller, first))))
    return { kind: 'playlist', ids: given };
  const ids: string[] = [];
  for (const id of given) {
    const subject = await subjectOf(call, id);
    if (isOne && subject.kind === 'album' && !isLooseAlbum(id)) return { kind: 'album', ids: given };
    ids.push(...(await firstTracksOf(call, subject, MAX_SHARED_TRACKS + 1)).map((track) => track.id));
    if (ids.length > MAX_SHARED_TRACKS) break;
  }
  return { kind: 'track', ids };
}

async function sharesFields(call: Call, shares: readonly Share[]): Promise<Fields> {
  const share: Fields[] = [];
  for (const one of shares) {
    share.push({
      id: one.id,
      url: one.url ?? (one.path ? originOf(call.request) + one.path : ''),
      description: one.description ?? undefined,
      username: one.maker,
      created: one.createdAt,
      expires: one.expiresAt,
      lastVisited: one.lastVisitedAt ?? undefined,
      visitCount: one.visitCount,
      entry: await songFields(call, await tracksOfShare(call.library, call.caller, one)),
    });
  }
  return { shares: { share } };
}
