export const MAX_ADDRESS_LENGTH = 2000;

/** A station imported from another player is kept if it has one of these protocols. */
const STREAM_PROTOCOLS = ['http:', 'https:', 'mms:', 'mmsh:', 'rtsp:', 'rtmp:'];
/** What "subscribe" links put in place of `http:`, or in front of it. */
const SUBSCRIBE_SCHEME = /^(?:feed|itpc|pcast|podcast):(?:\/\/)?(https?:\/\/)?/i;

export function isWebUrl(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** Null unless the text is an http or https address. It may hold a password. */
export function parseWebUrl(text: string, base?: string): URL | null {
  const url = parseUrl(text, base);
  return url && isWebUrl(url) ? url : null;
}

export function parseFeedUrl(text: string): URL | null {
  return parseWebUrl(text.trim().replace(SUBSCRIBE_SCHEME, (_, scheme?: string) => scheme ?? 'http://'));
}

export function parseStreamUrl(text: string): URL | null {
  const url = parseUrl(text);
  return url && STREAM_PROTOCOLS.includes(url.protocol) ? url : null;
}

/** The one spelling that is stored and shown: without a user name, password or fragment. */
export function plainAddress(url: URL): string {
  const plain = new URL(url);
  plain.username = plain.password = plain.hash = '';
  return plain.href;
}

/** An address that is safe to give to a browser, or undefined. */
export function webAddress(text: string | undefined, base?: string): string | undefined {
  const url = parseWebUrl(text ?? '', base);
  return url ? plainAddress(url) : undefined;
}

/** `user:password`, if the address holds either. */
export function credentialsOf({ username, password }: URL): string | null {
  return username || password ? `${unescaped(username)}:${unescaped(password)}` : null;
}

/** The last part of the path, or else the host. */
export function nameInAddress(url: URL): string {
  return unescaped(url.pathname.split('/').at(-1) ?? '') || url.host;
}

function parseUrl(text: string, base?: string): URL | null {
  const url = text.trim() !== '' && URL.canParse(text.trim(), base) ? new URL(text.trim(), base) : null;
  return url && url.href.length <= MAX_ADDRESS_LENGTH ? url : null;
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
