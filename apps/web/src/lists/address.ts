import { navigate, useSearch } from 'wouter/use-browser-location';
import { withParams, type Params } from '../api/client';

export type AddressParams = Readonly<Partial<Record<string, string>>>;

/** A page's choices live in its address, so that Back, a reload and a shared link all keep them. */
export function useAddressParams(): [AddressParams, (changes: Params) => void] {
  const read = (search: string): AddressParams => Object.fromEntries(new URLSearchParams(search));
  const change = (changes: Params): void =>
    navigate(withParams(location.pathname, { ...read(location.search), ...changes }), {
      replace: true,
      state: history.state as unknown,
    });
  return [read(useSearch()), change];
}

export const pathTo = {
  album: (id: string): string => `/albums/${id}`,
  artist: (id: string): string => `/artists/${id}`,
  composer: (name: string): string => withParams('/composers', { name }),
  genre: (name: string): string => withParams('/genres', { name }),
  folder: (folder?: string): string => withParams('/folders', { folder }),
  playlist: (id: string): string => `/playlists/${id}`,
  podcast: (id: string): string => `/podcasts/${id}`,
};
