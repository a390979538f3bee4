import type { NewLink } from '@ledgerline/library';

const EVERY_INTERFACE = ['0.0.0.0', '[::]'];

/** A link to open in a browser, which cannot go to the address that stands for every interface. */
export function linkUrl({ path }: NewLink, serverUrl: string): string {
  const url = new URL(path, serverUrl);
  if (EVERY_INTERFACE.includes(url.hostname)) url.hostname = 'localhost';
  return url.href;
}
