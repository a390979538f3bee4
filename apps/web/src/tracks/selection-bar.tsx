import { CheckCheck, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../ui/button';
import { useIsPhone } from '../ui/hooks';
import { Menu } from '../ui/menu';
import type { MenuItems } from '../ui/menu';
import type { TrackSelection } from './selection';

export function SelectionBar({
  selection,
  items,
}: {
  selection: TrackSelection;
  items: MenuItems;
}): ReactNode {
  const isPhone = useIsPhone();
  const actions = items.flatMap((item) => item || []);
  return (
    <div className="selection-bar" role="toolbar" aria-label="Selected tracks">
      <IconButton icon={X} label="Clear the selection" onClick={selection.clear} />
      <strong className="grow numeric" role="status">
        {selection.tracks.length.toLocaleString('en')} selected
      </strong>
      <Button variant="ghost" small icon={CheckCheck} onClick={selection.selectAll}>
        Select all
      </Button>
      {isPhone ? (
        <Menu variant="primary" label="Actions for the selected tracks" items={actions} />
      ) : (
        actions.map(({ label, icon, onSelect }) => (
          <Button key={label} variant="ghost" small icon={icon} onClick={onSelect}>
            {label}
          </Button>
        ))
      )}
    </div>
  );
}
