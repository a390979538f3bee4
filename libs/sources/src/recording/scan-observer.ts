export interface ScanObserver {
  /** Another scan is running, and this one waits for it. */
  onWait?: () => void;
  /** How many of the files that need reading are read. */
  onProgress?: (done: number, total: number) => void;
  /** A track was added, updated (or moved), or found deleted. */
  onChange?: (code: 'A' | 'U' | 'D', location: string) => void;
  onProblem?: (location: string, message: string) => void;
}
