const [MOST_KEPT, LONGEST_KEPT] = [512, 200];

/** Remembers recent answers of a pure function. The tracks of an album ask about the same names, many times each. */
export function memoized<T>(work: (text: string) => T): (text: string) => T {
  let answers = new Map<string, T>();
  return (text) => {
    const known = answers.get(text);
    if (known !== undefined) return known;
    const answer = work(text);
    if (answers.size === MOST_KEPT) answers = new Map();
    if (text.length <= LONGEST_KEPT) answers.set(text, answer);
    return answer;
  };
}
