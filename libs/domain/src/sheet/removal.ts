const FEW_ROWS = 10;
const SMALL_SHARE = 0.1;

/** So many dead rows at once more likely mean lost access than deleted files. */
export function isMassRemoval(removed: number, rowsInTab: number): boolean {
  return removed > FEW_ROWS && removed > rowsInTab * SMALL_SHARE;
}
