import { Laptop, Smartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../api/actions';
import { api } from '../api/client';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import { ListItem } from '../ui/display';
import { formatDate } from '../ui/format';
import { Section } from '../ui/page';
import { Badge } from '../ui/states';

/** A browser names those that it descends from too, so the order matters. */
const BROWSERS = {
  Edge: /Edg/,
  Opera: /OPR/,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  Mac: /Mac/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

function describeBrowser(userAgent: string): string {
  const among = (known: Record<string, RegExp>): string | undefined =>
    Object.entries(known).find(([, pattern]) => pattern.test(userAgent))?.[0];
  return [among(BROWSERS) ?? 'A browser', among(SYSTEMS)].filter(Boolean).join(' on ');
}

export function Sessions(): ReactNode {
  const query = useApi('/api/me/sessions');
  const endOthers = query.data?.items.some(({ current }) => !current) && (
    <ActionButton small run={() => api.delete('/api/me/sessions')} done="The other browsers are signed out">
      Sign out the others
    </ActionButton>
  );
  return (
    <Section card title="Browsers" actions={endOthers}>
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <p className="muted">No browser is signed in with your password.</p>
          ) : (
            <ul className="item-list">
              {items.map(({ id, userAgent, address, lastUsedAt, current }) => (
                <ListItem
                  key={id}
                  icon={userAgent?.includes('Mobile') ? Smartphone : Laptop}
                  title={
                    <>
                      {describeBrowser(userAgent ?? '')} {current && <Badge tone="success">This one</Badge>}
                    </>
                  }
                  detail={`From ${address} · used ${formatDate(lastUsedAt)}`}
                  actions={
                    !current && (
                      <ActionButton
                        small
                        run={() => api.delete('/api/me/sessions/{id}', { id })}
                        done="Signed out"
                      >
                        End session
                      </ActionButton>
                    )
                  }
                />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Section>
  );
}
