export function PlayerBar(): null {
  return null;
}
