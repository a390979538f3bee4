import { readValue, writeValue } from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';

/** That Google turned some credentials down, kept where every process sees it. */
export interface Refusal {
  /** The cause and the next step. */
  message: string;
  /** When Google last said so, in milliseconds. */
  at: number;
}

function keyOf(credentialsId: string): string {
  return `google.refusal.${credentialsId}`;
}

export function loadRefusal(db: Database, credentialsId: string): Promise<Refusal | null> {
  return readValue<Refusal>(db, keyOf(credentialsId));
}

export function saveRefusal(tx: Transaction, credentialsId: string, message: string): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), { message, at: Date.now() } satisfies Refusal);
}

export function forgetRefusal(tx: Transaction, credentialsId: string): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), null);
}
