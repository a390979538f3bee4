export function undoHint(batch: string | null): string {
  return batch === null ? 'Nothing changed.' : `To take it back: ledgerline undo ${batch}`;
}
