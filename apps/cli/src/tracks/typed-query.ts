/** A leading space keeps a term such as `-genre:live` from being taken for an option. */
export function shieldNegatedTerm(argument: string): string {
  return /^-[a-z_.]{2,}[!^$]?[:=<>]/i.test(argument) ? ` ${argument}` : argument;
}

/** The query that a command's words spell. */
export function queryOfWords(words: readonly string[], exact = false): string {
  return words.map((word) => requoted(word.trimStart(), exact)).join(' ');
}

/**
 * The shell has taken the quotes from `artist="the band"`. Where the whole field must match, they are put
 * back, since no single word of it could.
 */
function requoted(word: string, exact: boolean): string {
  const [, field = '', value = word] = /^(-?[a-z_.]+(?:[=!^$]=|[:=]))(.*)$/is.exec(word) ?? [];
  const isOneValue = /\s/.test(value) && !/"|\s[-(]*[A-Za-z_.]+[!^$]?[:=<>]\S|\s(AND|OR|NOT)\s/.test(value);
  return isOneValue && (exact || field.endsWith('=')) ? `${field}"${value.replaceAll('\\', '\\\\')}"` : word;
}
