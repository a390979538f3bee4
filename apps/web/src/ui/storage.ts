/** Undefined if nothing readable is there, or the browser blocks its storage. */
export function readStored(storage: 'localStorage' | 'sessionStorage', key: string): unknown {
  try {
    return JSON.parse(window[storage].getItem(key) ?? '');
  } catch {
    return undefined;
  }
}

/** Undefined removes the key. Where the storage is blocked or full, the value lasts only as long as the page. */
export function writeStored(storage: 'localStorage' | 'sessionStorage', key: string, value: unknown): void {
  try {
    if (value === undefined) window[storage].removeItem(key);
    else window[storage].setItem(key, JSON.stringify(value));
  } catch {
    return;
  }
}
