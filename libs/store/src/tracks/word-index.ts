import type { Condition } from '@ledgerline/domain';
import type { Session } from '../database/session';
import { raw } from '../database/sql';
import type { Sql } from '../database/sql';

export function shortlistSql(_session: Session, _condition: Condition): Promise<Sql> {
  return Promise.resolve(raw('true'));
}
