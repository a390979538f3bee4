import {
  conflict,
  fold,
  notFound,
  parseFeedUrl,
  parseStreamUrl,
  plainAddress,
  valueOf,
} from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import { selectTracksOfType } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';

const WORDS = {
  radio: { noun: 'station', command: 'radio list' },
  'podcast-feed': { noun: 'podcast', command: 'podcast list' },
};

/** The one station or feed that has this id, address or title. */
export async function chooseStationOrFeed(
  db: Database,
  type: keyof typeof WORDS,
  typed: string,
): Promise<TrackState> {
  const { tracks } = await selectTracksOfType(db, { type });
  const url = parseFeedUrl(typed) ?? parseStreamUrl(typed);
  const address = url && plainAddress(url);
  const exact = tracks.find(({ id, place }) => id === typed || place.path === address);
  const [match, ...others] = exact
    ? [exact]
    : tracks.filter((track) => fold(valueOf(track, 'title') ?? '') === fold(typed));
  if (match && others.length === 0) return match;

  const { noun, command } = WORDS[type];
  // An address is not repeated, as it may hold a password.
  const name = typed.includes('://') ? 'at that address' : JSON.stringify(typed);
  throw match
    ? conflict(`More than one ${noun} is called ${name}. Give the id that "ledgerline ${command}" shows.`)
    : notFound(`There is no ${noun} ${name}. "ledgerline ${command}" shows them.`);
}
