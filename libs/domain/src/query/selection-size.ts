/** Limits of the text form. */
export const MAX_QUERY_LENGTH = 2000;
export const MAX_QUERY_TERMS = 50;
export const MAX_QUERY_NESTING = 10;

/** Limits of a condition's tree, which any text within its own limits fits. */
export const MAX_CONDITION_DEPTH = 40;
export const MAX_CONDITION_NODES = 800;

/** Why an unchecked tree is too big, if it is. The work is bounded whatever the input. */
export function sizeFault(root: unknown): string | null {
  let level = [root];
  for (let [depth, count] = [1, 1]; level.length > 0; depth++) {
    if (depth > MAX_CONDITION_DEPTH) return `conditions are nested more than ${MAX_CONDITION_DEPTH} deep`;
    const groups = level.map(partsOf);
    count += groups.reduce((sum, parts) => sum + parts.length, 0);
    if (count > MAX_CONDITION_NODES) return `there are more than ${MAX_CONDITION_NODES} conditions`;
    level = groups.flat();
  }
  return null;
}

function partsOf(node: unknown): unknown[] {
  if (typeof node !== 'object' || node === null || !('of' in node)) return [];
  return Array.isArray(node.of) ? node.of : [node.of];
}
