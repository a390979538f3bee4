import { unique } from '../collections';
import { splitList } from '../text';

/** What brings in a guest. Its guards spare `Little Feat & Friends` and `10 Ft. Ganja Plant`. */
const GUEST_WORD =
  /((?:\s?[([（]|(?<!^\d+(?=\sft))\s)(?:(?:feat|ft)(?:\.\s?|\s)|featuring\s)(?!\s|[&+,]|(?:and|with|feat|ft|featuring)\b))/i;
const ENUMERATION_COMMA = /(、)/;
const MAY_NAME_SEVERAL = /f(?:ea)?t|、/i;

/** A credit in pieces, which are names and what stands between them by turns. Guests joined by `&` stay one, as a band may be. */
function piecesOf(credit: string): string[] {
  const pieces = credit.split(GUEST_WORD);
  return pieces.flatMap((piece, at) => {
    if (at % 2 === 1) return [piece];
    const isBracketed = /[([（]/.test(pieces[at - 1] ?? '');
    const end = isBracketed ? piece.search(/[)\]）]\s?$/) : -1;
    if (end < 0) return piece.split(ENUMERATION_COMMA);
    return [...piece.slice(0, end).split(ENUMERATION_COMMA), piece.slice(end), ''];
  });
}

/** The artists in one credit, such as `A feat. B` or `王一、李二`. A slash, a comma or an ampersand parts none. */
export function namesInCredit(credit: string): string[] {
  if (!MAY_NAME_SEVERAL.test(credit)) return [credit];
  const names = piecesOf(credit).flatMap((piece, at) => (at % 2 === 0 && piece.trim()) || []);
  return names.length > 1 ? unique(names) : [credit];
}

/** Those in a credit who are not its guests. */
export function hostsInCredit(credit: string): string[] {
  return namesInCredit(credit.split(GUEST_WORD)[0] || credit);
}

/** The artists in a list of credits. */
export function splitCredits(text: string | null): string[] {
  const credits = splitList(text);
  return text !== null && MAY_NAME_SEVERAL.test(text) ? unique(credits.flatMap(namesInCredit)) : credits;
}

/** Changes each name in a credit, and keeps its wording. */
export function mapCredit(credit: string, change: (name: string) => string): string {
  return piecesOf(credit)
    .map((piece, at) => (at % 2 === 0 ? piece.replace(/\S(?:.*\S)?/s, change) : piece))
    .join('');
}
