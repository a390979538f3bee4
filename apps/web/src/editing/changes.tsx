import './editing.css';
import { fieldsOf } from '@ledgerline/domain';
import type { MetadataEdit } from '@ledgerline/domain';
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { FIELD_LABELS, textOfValue } from './field-labels';

/** Each field's value before and after. */
export function Changes({ previous, changes }: Pick<MetadataEdit, 'previous' | 'changes'>): ReactNode {
  return (
    <ul className="changes">
      {fieldsOf(changes).map((field) => (
        <li key={field}>
          <span className="muted">{FIELD_LABELS[field]}</span>{' '}
          <del>{textOfValue(previous[field]) || <i>blank</i>}</del>{' '}
          <ArrowRight role="img" aria-label="becomes" />{' '}
          <ins>{textOfValue(changes[field]) || <i>blank</i>}</ins>
        </li>
      ))}
    </ul>
  );
}
