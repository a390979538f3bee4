/** A message without the sentences that tell what to type in a terminal, for a page that has buttons instead. */
export function withoutCommands(message: string): string {
  const sentences = message.replace(/ \(--[^)]*\)/g, '').split(/(?<=\.) (?=[A-Z"])/);
  const [cause = '', ...steps] = sentences;
  return [cause, ...steps.filter((step) => !/"ledgerline | --[a-z]/.test(step))].join(' ');
}
