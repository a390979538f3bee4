import { useEffect, useState, useSyncExternalStore } from 'react';

/** Asks for files. Nothing happens if none is chosen. */
export function chooseFiles(accept: string, use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple: true });
  input.addEventListener('change', () => use([...(input.files ?? [])]));
  input.click();
}

/** Saves what the server sends as an attachment. */
export function download(href: string): void {
  Object.assign(document.createElement('a'), { href, download: '' }).click();
}

const phone = matchMedia('(max-width: 760px)');

function onWidthChange(listener: () => void): () => void {
  phone.addEventListener('change', listener);
  return () => phone.removeEventListener('change', listener);
}

export function useIsPhone(): boolean {
  return useSyncExternalStore(onWidthChange, () => phone.matches);
}

/** The value, once it has stopped changing for a moment. */
export function useSettled<Value>(value: Value, ms = 180): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), ms);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return settled;
}
