import { cleanText, fold, LedgerlineError } from '@ledgerline/domain';

const MAX_NAME_LENGTH = 100;
const UNPRINTABLE = /[\p{Cc}\u2028\u2029]/u;

/** Checks the name of a user, a token or a webhook secret. `what` starts the error's sentence. */
export function parseName(text: string, what: string): string {
  const name = cleanText(text);
  if (name === null || fold(name) === '' || name.length > MAX_NAME_LENGTH || UNPRINTABLE.test(name)) {
    throw new LedgerlineError('invalid', `${what} must be one line of 1 to ${MAX_NAME_LENGTH} characters.`);
  }
  return name;
}

/** Names match without case or accents. */
export function findNamed<Named extends { name: string }>(
  candidates: readonly Named[],
  name: string,
): Named | undefined {
  const wanted = fold(name);
  return candidates.find((candidate) => fold(candidate.name) === wanted);
}
