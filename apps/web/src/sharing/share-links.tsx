import { counted, type ShareStatus } from '@ledgerline/domain';
import { Disc3, ListMusic, Music } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton, DialogButton } from '../api/actions';
import { api } from '../api/client';
import type { Share } from '../api/generated/openapi';
import { Loaded } from '../api/loaded';
import { every, useApi } from '../api/queries';
import { ListItem } from '../ui/display';
import { formatDate } from '../ui/format';
import { Section } from '../ui/page';
import { Badge, Notice } from '../ui/states';
import { ShareLinkDialog, SHARING_IS_OFF } from './share-dialog';

const ICONS = { track: Music, album: Disc3, playlist: ListMusic };
const STOPPED: Partial<Record<ShareStatus, string>> = {
  expired: 'Expired',
  off: 'Turned off',
  unavailable: 'Does not play',
};

/** `/api/shares/all` has everyone's, and so names each one's maker. */
export function ShareLinks({ route }: { route: '/api/shares' | '/api/shares/all' }): ReactNode {
  return (
    <Section card title="Share links">
      <Loaded query={useApi(route, {}, every(60))}>
        {({ items, enabled }) => (
          <>
            {!enabled && <Notice tone="warning">{SHARING_IS_OFF}</Notice>}
            {enabled && items.length === 0 && (
              <p className="muted">
                There are none. “Share a link”, in the menu of a song, an album or a playlist, makes one that
                plays without an account.
              </p>
            )}
            {items.length > 0 && (
              <ul className="item-list">
                {items.map((share) => (
                  <ShareItem key={share.id} share={share} namesMaker={route === '/api/shares/all'} />
                ))}
              </ul>
            )}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function ShareItem({ share, namesMaker }: { share: Share; namesMaker: boolean }): ReactNode {
  const { id, kind, status } = share;
  const facts = [
    namesMaker && `Made by ${share.maker}`,
    share.description,
    counted(share.visitCount, 'visit'),
    `${status === 'expired' ? 'ended' : 'until'} ${formatDate(share.expiresAt)}`,
  ];
  return (
    <ListItem
      icon={ICONS[kind]}
      title={
        <>
          {share.title ?? `A shared ${kind}`}
          {STOPPED[status] && <Badge tone="warning">{STOPPED[status]}</Badge>}
        </>
      }
      detail={facts.filter(Boolean).join(' · ')}
      actions={
        <>
          {share.path !== null && status === 'active' && (
            <DialogButton small dialog={(close) => <ShareLinkDialog share={share} onClose={close} />}>
              Show link
            </DialogButton>
          )}
          <ActionButton
            small
            confirm={{
              title: 'Revoke this link?',
              text: 'It stops working at once, and cannot be brought back.',
            }}
            run={() => api.delete('/api/shares/{id}', { id })}
            done="The link is revoked"
          >
            Revoke
          </ActionButton>
        </>
      }
    />
  );
}
