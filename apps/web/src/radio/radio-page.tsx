import { hasRole } from '@ledgerline/domain';
import { AudioLines, ExternalLink, Pencil, Plus, RadioTower, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUser } from '../accounts/visitor';
import { api } from '../api/client';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import type { Item } from '../api/routes';
import { RemoveDialog } from '../editing/remove-dialog';
import { titleOf } from '../lists/listed-track';
import { usePlayer } from '../player/start-playing';
import { Button } from '../ui/button';
import { Cover } from '../ui/cover';
import { openDialog } from '../ui/dialog';
import { Menu } from '../ui/menu';
import { Page } from '../ui/page';
import { EmptyState } from '../ui/states';
import { StationDialog } from './station-dialog';
import './radio.css';

export function RadioPage(): ReactNode {
  const mayEdit = hasRole(useUser(), 'editor');
  const add = mayEdit && (
    <Button
      variant="primary"
      icon={Plus}
      onClick={() => openDialog((close) => <StationDialog onClose={close} />)}
    >
      Add station
    </Button>
  );
  return (
    <Page title="Radio" actions={add}>
      <Loaded query={useApi('/api/stations')}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState icon={RadioTower} title="No stations yet">
              {mayEdit
                ? 'Add the address of a stream, and everyone at home can tune in.'
                : 'An editor or an admin can add stations for everyone at home.'}
            </EmptyState>
          ) : (
            <ul className="stations">
              {items.map((station) => (
                <Station key={station.id} station={station} mayEdit={mayEdit} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Page>
  );
}

function Station({ station, mayEdit }: { station: Item<'/api/stations'>; mayEdit: boolean }): ReactNode {
  const { id, genre, homePage, location } = station;
  const title = titleOf(station);
  const player = usePlayer();
  const isOn = player.current?.id === id && player.isPlaying;
  const remove = (): void =>
    openDialog((close) => (
      <RemoveDialog
        title={`Remove ${title}?`}
        deed="Remove"
        remove={() => api.delete('/api/stations/{id}', { id })}
        onClose={close}
      >
        It goes for everyone at home, and from their playlists.
      </RemoveDialog>
    ));
  const items = [
    homePage !== null && {
      label: 'Open its home page',
      icon: ExternalLink,
      onSelect: () => void open(homePage, '_blank', 'noreferrer'),
    },
    mayEdit && {
      label: 'Edit',
      icon: Pencil,
      onSelect: () => openDialog((close) => <StationDialog station={station} onClose={close} />),
    },
    mayEdit && { label: 'Remove', icon: Trash2, danger: true, onSelect: remove },
  ];
  return (
    <li className="station" aria-current={isOn || undefined}>
      <button
        type="button"
        className="line"
        onClick={() =>
          isOn ? player.toggle() : player.play({ kind: 'tracks', name: 'Radio', trackIds: [id] })
        }
      >
        <span className="visually-hidden">{isOn ? 'Pause' : 'Play'}</span>
        <Cover name={title} size={56} icon={isOn ? AudioLines : RadioTower} />
        <span className="line-text">
          <span className="line-title truncate">{title}</span>
          <span className="muted small truncate">{genre ?? location}</span>
        </span>
      </button>
      {items.some(Boolean) && <Menu label={`More for ${title}`} items={items} />}
    </li>
  );
}
