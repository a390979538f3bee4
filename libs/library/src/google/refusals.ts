import type { Explanation } from '@ledgerline/domain';
import { readValue, writeValue } from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';

/** Google's refusal of some credentials, stored so that every process sees it. */
export interface Refusal extends Explanation {
  /** When Google last said so, in milliseconds. */
  at: number;
}

function keyOf(credentialsId: string): string {
  return `google.refusal.${credentialsId}`;
}

export function loadRefusal(db: Database, credentialsId: string): Promise<Refusal | null> {
  return readValue<Refusal>(db, keyOf(credentialsId));
}

export function saveRefusal(tx: Transaction, credentialsId: string, refusal: Refusal): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), refusal);
}

export function forgetRefusal(tx: Transaction, credentialsId: string): Promise<void> {
  return writeValue(tx, keyOf(credentialsId), null);
}
