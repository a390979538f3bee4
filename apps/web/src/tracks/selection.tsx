import { counted } from '@ledgerline/domain';
import { CheckCheck, X } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { keyOfTrack, type ListedTrack } from '../lists/listed-track';
import type { Rows } from '../lists/rows';
import { useIsPhone } from '../ui/browser';
import { Button, IconButton } from '../ui/button';
import { Menu, type MenuItems } from '../ui/menu';
import { toast, toastError } from '../ui/toast';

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

const MOST_SELECTED = 5000;

export interface TrackSelection {
  /** In the order of the list. */
  tracks: ListedTrack[];
  has(track: ListedTrack): boolean;
  /** With `extend`, selects everything from the row that was last chosen to this one. */
  toggle(track: ListedTrack, index: number, extend: boolean): void;
  selectAll: () => void;
  clear: () => void;
}

type Chosen = ReadonlyMap<string | number, { track: ListedTrack; index: number }>;

export function useTrackSelection(rows: Rows<ListedTrack>): TrackSelection {
  const [chosen, setChosen] = useState<Chosen>(new Map());
  const anchor = useRef(0);

  function addRange(start: number, end: number): void {
    if (end - start > MOST_SELECTED) {
      return toast(
        `At most ${counted(MOST_SELECTED, 'track')} can be selected at once. Narrow the list first.`,
      );
    }
    rows.slice(start, end).then((tracks) => {
      const added = tracks.map((track, step) => [keyOfTrack(track), { track, index: start + step }] as const);
      setChosen((now) => new Map([...now, ...added]));
    }, toastError);
  }

  // A row that is on the screen may have been edited since it was chosen.
  const latest = (track: ListedTrack, index: number): ListedTrack => {
    const shown = rows.at(index);
    return shown && keyOfTrack(shown) === keyOfTrack(track) ? shown : track;
  };
  return {
    tracks: [...chosen.values()]
      .sort((a, b) => a.index - b.index)
      .map(({ track, index }) => latest(track, index)),
    has: (track) => chosen.has(keyOfTrack(track)),
    toggle(track, index, extend) {
      if (extend && chosen.size > 0)
        return addRange(Math.min(anchor.current, index), Math.max(anchor.current, index) + 1);
      anchor.current = index;
      const next = new Map(chosen);
      if (!next.delete(keyOfTrack(track))) next.set(keyOfTrack(track), { track, index });
      setChosen(next);
    },
    selectAll: () => addRange(0, rows.count ?? 0),
    clear: () => setChosen(new Map()),
  };
}
