import { BROWSING } from './browsing';
import type { Endpoint } from './call';
import { FOLDERS } from './folders';
import { LISTENING } from './listening';
import { LISTS } from './lists';
import { LYRICS } from './lyrics';
import { MEDIA } from './media';
import { PLACES } from './places';
import { PLAYLISTS } from './playlists';
import { PODCASTS } from './podcasts';
import { RADIO } from './radio';
import { SEARCHING } from './searching';
import { SUGGESTIONS } from './suggestions';
import { SYSTEM } from './system';

/** Every method that needs a sign-in, by name. */
export const ENDPOINTS: ReadonlyMap<string, Endpoint> = new Map(
  [
    SYSTEM,
    BROWSING,
    FOLDERS,
    LISTS,
    SEARCHING,
    SUGGESTIONS,
    MEDIA,
    LYRICS,
    LISTENING,
    PLACES,
    PLAYLISTS,
    RADIO,
    PODCASTS,
  ].flatMap((group) => Object.entries(group)),
);
