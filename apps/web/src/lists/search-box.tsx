import { messageOf, parseSelection } from '@ledgerline/domain';
import { Search, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useUser } from '../accounts/visitor';
import { useSettled } from '../ui/browser';
import { Field, type FieldProps } from '../ui/fields';
import { EmptyState } from '../ui/states';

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

export function NoMusic(): ReactNode {
  const isAdmin = useUser().role === 'admin';
  const action = isAdmin && (
    <Link href="/admin/welcome" className="button button-primary">
      Add music
    </Link>
  );
  return (
    <EmptyState title="No music yet" action={action}>
      {isAdmin
        ? 'Add a folder on this server or in Google Drive. Its tracks show here as they are found.'
        : 'Ask an admin to add a folder, or to give you access to one.'}
    </EmptyState>
  );
}

export function NoMatches(): ReactNode {
  return (
    <EmptyState icon={SearchX} title="Nothing matches">
      Try fewer words, or another spelling.
    </EmptyState>
  );
}
