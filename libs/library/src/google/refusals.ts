import { readValue, writeValue } from '@ledgerline/store';
import type { Session, Transaction } from '@ledgerline/store';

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

export function loadRefusal(session: Session, credentialsId: string): Promise<Refusal | null> {
  return readValue<Refusal>(session, keyOf(credentialsId));
}

export function saveRefusal(tx: Transaction, credentialsId: string, message: string): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), { message, at: Date.now() } satisfies Refusal);
}

export function forgetRefusal(tx: Transaction, credentialsId: string): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), null);
}
