import { messageOf, parseSelection } from '@ledgerline/domain';
import { Search } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { Field } from '../ui/fields';
import type { FieldProps } from '../ui/fields';
import { useSettled } from '../ui/hooks';

/** The most that the routes for albums and artists take. */
export const MAX_WORDS_LENGTH = 200;

export function SearchBox({ label, placeholder = label, ...field }: FieldProps): ReactNode {
  return (
    <div className="search-box">
      <Field
        {...field}
        type="search"
        label={label}
        hideLabel
        placeholder={placeholder}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
      />
      <Search />
    </div>
  );
}

export function faultOfQuery(text: string): string | null {
  try {
    parseSelection(text);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

/** Follows what is typed. While that is half a query, the last whole one stays, and the fault is given. */
export function useTypedQuery(text: string): { query: string; fault: string | null } {
  const settled = useSettled(text.trim());
  const fault = faultOfQuery(settled);
  const [query, setQuery] = useState(fault ? '' : settled);
  if (!fault && query !== settled) setQuery(settled);
  return { query, fault };
}
