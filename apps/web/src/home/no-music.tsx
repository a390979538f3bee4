import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useUser } from '../accounts/visitor';
import { EmptyState } from '../ui/states';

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
