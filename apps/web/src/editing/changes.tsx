import { fieldsOf, TRACK_FIELDS } from '@ledgerline/domain';
import type { FieldValue, MetadataEdit } from '@ledgerline/domain';
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import './editing.css';

/** Each field's value before and after. */
export function Changes({ previous, changes }: Pick<MetadataEdit, 'previous' | 'changes'>): ReactNode {
  return (
    <ul className="changes">
      {fieldsOf(changes).map((field) => (
        <li key={field}>
          <span className="muted">{TRACK_FIELDS[field].label}</span>{' '}
          <del>{textOfValue(previous[field]) || <i>blank</i>}</del>{' '}
          <ArrowRight role="img" aria-label="becomes" />{' '}
          <ins>{textOfValue(changes[field]) || <i>blank</i>}</ins>
        </li>
      ))}
    </ul>
  );
}

export function textOfValue(value: FieldValue | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return String(value ?? '');
}
