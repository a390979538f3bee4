/** For state that no event announces, such as a job's progress. Polling pauses in a hidden tab. */
export function every(seconds: number): { refetchInterval: number; staleTime: number } {
  return { refetchInterval: seconds * 1000, staleTime: 0 };
}
