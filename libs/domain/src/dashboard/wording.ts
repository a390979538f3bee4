const LONGEST_QUOTE = 80;

/** Regular plurals only. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function quoted(text: string): string {
  const characters = [...text];
  return `“${characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : text}”`;
}

export function fieldLabel(field: string): string {
  return field === 'durationMs'
    ? 'length'
    : field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** A message without the sentences that tell what to type in a terminal, for a page that has buttons instead. */
export function withoutCommands(message: string): string {
  const sentences = message.replace(/ \(--[^)]*\)/g, '').split(/(?<=\.) (?=[A-Z"])/);
  const [cause = '', ...steps] = sentences;
  return [cause, ...steps.filter((step) => !/"ledgerline | --[a-z]/.test(step))].join(' ');
}
