import type { User } from '@ledgerline/domain';
import { createElement } from 'react';
import type { ReactNode } from 'react';
import { useApi } from '../api';
import { Loaded, Page } from '../ui';

export function AccountGate({ children }: { children: ReactNode }): ReactNode {
  return createElement(Loaded, { query: useApi('/api/me'), children: () => children });
}

export function useUser(): User {
  const { data } = useApi<User>('/api/me');
  if (!data) throw new Error('Nobody is signed in.');
  return data;
}

export function AccountPage(): ReactNode {
  return createElement(Page, { title: useUser().name });
}
