import { Ellipsis, type LucideIcon } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { IconButton, type IconButtonProps } from './button';
import { classes } from './format';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  danger?: boolean;
  onSelect: () => void;
}

/** A false item is left out, so that one can be written `mayEdit && {…}`. */
export type MenuItems = readonly (MenuItem | false | null | undefined)[];

export interface MenuProps extends Omit<IconButtonProps, 'icon'> {
  icon?: LucideIcon;
  items: MenuItems;
}

export function Menu({ items, icon = Ellipsis, ...button }: MenuProps): ReactNode {
  const [anchor, setAnchor] = useState<DOMRect | null>(null);
  return (
    <>
      <IconButton
        {...button}
        icon={icon}
        aria-haspopup="menu"
        aria-expanded={anchor !== null}
        onClick={(event) => setAnchor(event.currentTarget.getBoundingClientRect())}
      />
      {anchor && (
        <MenuPopup label={button.label} items={items} anchor={anchor} onClose={() => setAnchor(null)} />
      )}
    </>
  );
}

export interface MenuPopupProps {
  label: string;
  /** For a phone, where the menu opens far from what it is about. */
  title?: string;
  items: MenuItems;
  /** The button or the point beside which it opens. */
  anchor: DOMRect;
  onClose: () => void;
}

const MARGIN = 8;

export function MenuPopup({ label, title, items, anchor, onClose }: MenuPopupProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const popup = ref.current;
    if (!popup) return undefined;
    popup.showModal();
    const { offsetWidth: width, offsetHeight: height } = popup;
    const left = anchor.left + width + MARGIN < innerWidth ? anchor.left : anchor.right - width;
    const top = anchor.bottom + height + MARGIN < innerHeight ? anchor.bottom + 4 : anchor.top - height - 4;
    popup.style.setProperty('--left', `${Math.max(MARGIN, left)}px`);
    popup.style.setProperty('--top', `${Math.max(MARGIN, top)}px`);
    return () => popup.close();
  }, [anchor]);
  return (
    <dialog
      ref={ref}
      className="menu"
      aria-label={label}
      onClose={onClose}
      onKeyDown={moveFocus}
      onClick={(event) => {
        event.stopPropagation();
        onClose();
      }}
      onContextMenu={(event) => {
        event.preventDefault();
        event.stopPropagation();
      }}
    >
      {title && <div className="menu-title phone-only truncate">{title}</div>}
      <div role="menu" aria-label={label}>
        {items.map(
          (item) =>
            item && (
              <button
                key={item.label}
                type="button"
                role="menuitem"
                className={classes(item.danger && 'menu-danger')}
                onClick={item.onSelect}
              >
                {item.icon && <item.icon />}
                {item.label}
              </button>
            ),
        )}
      </div>
    </dialog>
  );
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  event.stopPropagation();
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  const at = buttons.findIndex((button) => button === document.activeElement);
  const next = { ArrowDown: (at + 1) % buttons.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  buttons.at(next)?.focus();
}
