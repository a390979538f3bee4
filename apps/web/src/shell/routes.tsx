import { Compass } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Route, Switch } from 'wouter';
import { AccountPage, useUser } from '../accounts';
import { Dashboard } from '../dashboard';
import { EmptyState, Page } from '../ui';
import { MorePage } from './navigation';

export function Routes(): ReactNode {
  const { role } = useUser();
  return (
    <Switch>
      <Route path="/">
        <Page title="Home" />
      </Route>
      <Route path="/more" component={MorePage} />
      <Route path="/account">
        <AccountPage />
      </Route>
      {role === 'admin' && (
        <Route path="/admin/*?">
          <Dashboard />
        </Route>
      )}
      <Route component={NotFound} />
    </Switch>
  );
}

function NotFound(): ReactNode {
  const home = (
    <Link href="/" className="button button-primary">
      Go home
    </Link>
  );
  return (
    <Page title="Not found">
      <EmptyState icon={Compass} title="There is no such page" action={home}>
        The address may be mistyped, or the page may be for admins only.
      </EmptyState>
    </Page>
  );
}
