import { messageOf } from '@ledgerline/domain';
import { X } from 'lucide-react';
import { useEffect, useState, useSyncExternalStore, type ReactNode } from 'react';
import { classes } from './format';

export interface ToastOptions {
  tone?: 'error';
  action?: { label: string; run: () => unknown };
}

type Toast = ToastOptions & { id: number; message: string };

const MOST_SHOWN = 3;
const BRIEF_MS = 4000;
const LONG_MS = 12_000;

let toasts: readonly Toast[] = [];
let lastId = 0;
const listeners = new Set<() => void>();

function show(next: readonly Toast[]): void {
  toasts = next;
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function dismiss(id: number): void {
  show(toasts.filter((other) => other.id !== id));
}

export function toast(message: string, options: ToastOptions = {}): void {
  const others = toasts.filter((other) => other.message !== message);
  show([...others, { ...options, message, id: ++lastId }].slice(-MOST_SHOWN));
}

export function toastError(error: unknown): void {
  toast(messageOf(error), { tone: 'error' });
}

export function Toasts(): ReactNode {
  const shown = useSyncExternalStore(subscribe, () => toasts);
  return (
    <div className="toasts" role="status" aria-label="Messages" aria-atomic={false}>
      {shown.map((item) => (
        <ToastView key={item.id} {...item} />
      ))}
    </div>
  );
}

function ToastView({ id, message, tone, action }: Toast): ReactNode {
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held) return undefined;
    const timer = setTimeout(() => dismiss(id), action || tone ? LONG_MS : BRIEF_MS);
    return () => clearTimeout(timer);
  }, [id, action, tone, held]);
  const act = (): void => {
    dismiss(id);
    Promise.resolve(action?.run()).catch(toastError);
  };
  return (
    <div
      className={classes('toast', tone && 'toast-error')}
      onMouseEnter={() => setHeld(true)}
      onMouseLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
    >
      <span className="grow">{message}</span>
      {action && (
        <button type="button" className="toast-action" onClick={act}>
          {action.label}
        </button>
      )}
      <button type="button" aria-label="Dismiss" onClick={() => dismiss(id)}>
        <X />
      </button>
    </div>
  );
}
