import { createPrivateKey } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { codeOf, invalid } from '@ledgerline/domain';
import { z } from 'zod';
import { LOGIN_HINT } from '../google-error';

const text = z.string().trim().min(1);

const authorizedUser = z.object({
  type: z.literal('authorized_user'),
  client_id: text,
  client_secret: text,
  refresh_token: text,
});
const serviceAccount = z.object({
  type: z.literal('service_account'),
  client_email: text,
  private_key: text.transform((key) => key.replaceAll('\\n', '\n')).refine(isRsaKey),
});
const clientFields = z.object({ client_id: text, client_secret: text });

/** Shaped as in Google's own files. */
export type AuthorizedUser = z.infer<typeof authorizedUser>;
export type ServiceAccount = z.infer<typeof serviceAccount>;
export type GoogleCredentials = AuthorizedUser | ServiceAccount;

/** The OAuth client that a person made in their Cloud project. */
export interface OAuthClient {
  clientId: string;
  clientSecret: string;
}

const MAX_FILE_BYTES = 64 * 1024;
const NEW_KEY = 'Google gives a key only once: add a new key to the service account, or sign in.';
export const NEW_SECRET =
  'Google shows a secret only when it is made: add a new secret to the client in the Cloud console, and download the JSON at once.';

export async function readCredentialsFile(path: string): Promise<GoogleCredentials> {
  const label = `The Google credentials file ${JSON.stringify(path)}`;
  return parseCredentials(await readText(path, label), label);
}

export async function readClientFile(path: string): Promise<OAuthClient> {
  const label = `The OAuth client file ${JSON.stringify(path)}`;
  return parseClient(await readText(path, label), label);
}

/** Reads the JSON of an `authorized_user` or a `service_account`. Errors never quote it. */
export function parseCredentials(json: string, label = 'The Google credentials file'): GoogleCredentials {
  const data = parseObject(json, label, NEW_KEY);
  if (data.type === 'authorized_user') return withFields(authorizedUser, data, label, 'Sign in again.');
  if (data.type === 'service_account') return withFields(serviceAccount, data, label, NEW_KEY);
  if (data.installed ?? data.web) {
    throw invalid(
      `${label} holds an OAuth client, not a sign-in. Sign in with it.`,
      'Give it to "ledgerline google login --client".',
    );
  }
  throw invalid(
    `${label} is not of type authorized_user or service_account. Use one that is, or sign in.`,
    LOGIN_HINT,
  );
}

/** Reads the JSON of a Desktop or web client. Errors never quote it. */
export function parseClient(json: string, label = 'The OAuth client file'): OAuthClient {
  const data = parseObject(json, label, NEW_SECRET);
  if (data.type === 'service_account') {
    throw invalid(
      `${label} holds a service account's key, not an OAuth client. Sign in with it as a service account.`,
      'Give it to "ledgerline google login --service-account".',
    );
  }
  if (data.type === 'authorized_user') {
    throw invalid(`${label} holds credentials that need no login. Set LEDGERLINE_GOOGLE_CREDENTIALS to it.`);
  }
  const section = data.installed ?? data.web;
  if (typeof section !== 'object' || section === null || Array.isArray(section)) {
    throw invalid(`${label} holds no OAuth client. Create one of type "Desktop app" and download its JSON.`);
  }
  const client = withFields(clientFields, section, label, NEW_SECRET);
  return { clientId: client.client_id, clientSecret: client.client_secret };
}

function withFields<T>(schema: z.ZodType<T>, data: unknown, label: string, advice: string): T {
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  throw invalid(`${label} has no usable ${String(parsed.error.issues[0]?.path[0])}. ${advice}`);
}

function parseObject(json: string, label: string, advice: string): Record<string, unknown> {
  try {
    return z.record(z.string(), z.unknown()).parse(JSON.parse(json.trim()));
  } catch {
    throw invalid(`${label} is not a JSON object. ${advice}`);
  }
}

async function readText(path: string, label: string): Promise<string> {
  if (path.trimStart().startsWith('{')) {
    throw invalid('A Google file was given as JSON text. Save it in a file and give the path.');
  }
  const bytes = await buffer(createReadStream(path, { end: MAX_FILE_BYTES })).catch((error: unknown) => {
    const code = codeOf(error);
    if (code === 'ENOENT') throw invalid(`${label} does not exist. Check its path.`);
    if (code === 'EISDIR') throw invalid(`${label} is a folder. Give the JSON file itself.`);
    throw invalid(`${label} cannot be read (${code}). Check its path and permissions.`);
  });
  if (bytes.length > MAX_FILE_BYTES)
    throw invalid(`${label} is over 64 KiB, too large to be one. Check its path.`);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** JSON starts with an ASCII character, so a zero byte gives UTF-16 away even without a byte order mark. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

function isRsaKey(pem: string): boolean {
  try {
    return createPrivateKey(pem).asymmetricKeyType === 'rsa';
  } catch {
    return false;
  }
}

const PREFIX = 'https://www.googleapis.com/auth/';
const WHOLE_DRIVE = `${PREFIX}drive`;

export const READ_DRIVE_SCOPE = `${PREFIX}drive.readonly`;

/** Reads the music, and edits any spreadsheet, so that one made elsewhere can be linked. */
export const GOOGLE_SCOPES: readonly string[] = [READ_DRIVE_SCOPE, `${PREFIX}spreadsheets`];

/** Reaches only the files that Ledgerline made, so that it can share its Sheet. All else works without it. */
export const OWN_FILES_SCOPE = `${PREFIX}drive.file`;

/** Google has no narrower scope that can trash a file which another program made. */
export const TRASHING_SCOPES: readonly string[] = [...GOOGLE_SCOPES, WHOLE_DRIVE];

export interface GrantedScopes {
  /** Null if Google did not say. */
  scopes: string[] | null;
  /** Those that Ledgerline asks for and the grant does not cover. */
  missingScopes: string[];
}

export function grantedScopes(scope: string | undefined): GrantedScopes {
  const scopes = scope?.split(' ').filter(Boolean) ?? null;
  if (scopes === null || scopes.includes(WHOLE_DRIVE)) return { scopes, missingScopes: [] };
  return { scopes, missingScopes: GOOGLE_SCOPES.filter((wanted) => !scopes.includes(wanted)) };
}
