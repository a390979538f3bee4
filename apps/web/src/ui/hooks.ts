import { useEffect, useState, useSyncExternalStore } from 'react';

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
