const PREFIX = 'https://www.googleapis.com/auth/';
const WHOLE_DRIVE = `${PREFIX}drive`;

export const READ_DRIVE_SCOPE = `${PREFIX}drive.readonly`;

/** Reads the music, and edits any spreadsheet, so that one made elsewhere can be linked. */
export const GOOGLE_SCOPES: readonly string[] = [READ_DRIVE_SCOPE, `${PREFIX}spreadsheets`];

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
