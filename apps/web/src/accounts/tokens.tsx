import { quoted } from '@ledgerline/domain';
import { KeyRound, Smartphone } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton } from '../api/actions';
import { api } from '../api/client';
import { Loaded } from '../api/loaded';
import { useAction, useApi } from '../api/queries';
import type { Item } from '../api/routes';
import { FormDialog } from '../ui/dialog';
import { Ago, ListItem } from '../ui/display';
import { Checkbox, Field, type CheckboxProps } from '../ui/fields';
import { formatDate } from '../ui/format';
import { SecretDialog } from '../ui/inputs';

type TokenKind = Item<'/api/tokens'>['kind'];

export interface TokenListProps {
  /** `/api/tokens` has everyone's, and so names each one's user. */
  route: '/api/me/tokens' | '/api/tokens';
  kind?: TokenKind;
  empty: string;
}

export function TokenList({ route, kind, empty }: TokenListProps): ReactNode {
  return (
    <Loaded query={useApi(route)}>
      {({ items }) => {
        const tokens = items.filter((token) => kind === undefined || token.kind === kind);
        if (tokens.length === 0) return <p className="muted">{empty}</p>;
        return (
          <ul className="item-list">
            {tokens.map((token) => (
              <TokenItem key={token.id} route={route} token={token} />
            ))}
          </ul>
        );
      }}
    </Loaded>
  );
}

function TokenItem({
  route,
  token,
}: Pick<TokenListProps, 'route'> & { token: Item<'/api/tokens'> }): ReactNode {
  const { id, kind, user, createdAt, lastUsedAt } = token;
  const title = token.label ?? (kind === 'subsonic' ? 'App password' : 'Token');
  const confirm = { title: `Revoke ${quoted(title)}?`, text: 'Whatever uses it stops working at once.' };
  return (
    <ListItem
      icon={kind === 'subsonic' ? Smartphone : KeyRound}
      title={title}
      detail={
        <>
          {route === '/api/tokens' ? `${user} · made` : 'Made'} {formatDate(createdAt)}
          {lastUsedAt ? (
            <>
              {' '}
              · used <Ago at={lastUsedAt} />
            </>
          ) : (
            ' · no use seen'
          )}
        </>
      }
      actions={
        <ActionButton small confirm={confirm} run={() => api.delete(`${route}/{id}`, { id })} done="Revoked">
          Revoke
        </ActionButton>
      }
    />
  );
}

export interface NewTokenDialogProps {
  kind: TokenKind;
  /** For an admin: the name of the user who gets it. */
  user?: string;
  onClose: () => void;
  children?: ReactNode;
}

export function NewTokenDialog({ kind, user, onClose, children }: NewTokenDialogProps): ReactNode {
  const [label, setLabel] = useState('');
  const create = useAction(
    () => {
      const body = { kind, label: label || undefined };
      return user === undefined
        ? api.post('/api/me/tokens', { body })
        : api.post('/api/tokens', { body: { ...body, user } });
    },
    { inline: true },
  );
  const isApp = kind === 'subsonic';
  const dialog = { title: isApp ? 'Connect an app' : 'New token', onClose };
  if (!create.data) {
    return (
      <FormDialog
        {...dialog}
        submitLabel={isApp ? 'Make a password' : 'Make a token'}
        action={create}
        onSubmit={() => create.mutate()}
      >
        <Field
          label={isApp ? 'Which app or phone' : 'What it is for'}
          hint="So that you know which one to revoke later."
          value={label}
          onChange={setLabel}
        />
        {children}
      </FormDialog>
    );
  }
  const { token, user: name } = create.data;
  return isApp ? (
    <SecretDialog
      {...dialog}
      values={{ 'Server address': location.origin, 'User name': name, Password: token }}
    >
      In the app, add a Subsonic or OpenSubsonic server with these.
    </SecretDialog>
  ) : (
    <SecretDialog {...dialog} values={{ Token: token }}>
      Send it in the header <code>Authorization: Bearer TOKEN</code>. It may do all that {name} may.
    </SecretDialog>
  );
}

/** Goes with a new password. */
export function EndTokens(box: Pick<CheckboxProps, 'checked' | 'onChange'>): ReactNode {
  return <Checkbox label="Also sign out my apps, and end my tokens" {...box} />;
}
