import type { JobProgress } from '@ledgerline/domain';
import type { LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from './button';
import { formatAgo } from './format';
import type { Tone } from './states';

export function Ago({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()}>
      {formatAgo(at)}
    </time>
  );
}

export function Stats({ values }: { values: Readonly<Record<string, string | number>> }): ReactNode {
  return (
    <dl className="stats">
      {Object.entries(values).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value.toLocaleString('en')}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Progress({ label, progress }: { label: string; progress: JobProgress | null }): ReactNode {
  const { done = 0, total = null } = progress ?? {};
  const count = `${done.toLocaleString('en')}${total ? ` of ${total.toLocaleString('en')}` : ''}`;
  return (
    <div className="work-progress">
      <span className="truncate">{label}</span>
      <span className="muted numeric">{(done > 0 || Boolean(total)) && count}</span>
      <progress aria-label={label} value={total ? done : undefined} max={total || undefined} />
    </div>
  );
}

export interface ListItemProps {
  icon: LucideIcon;
  tone?: Tone;
  title: ReactNode;
  detail?: ReactNode;
  actions?: ReactNode;
  /** Set under the rest. */
  children?: ReactNode;
}

/** One thing in a list of the class `item-list`. */
export function ListItem({
  icon: Icon,
  tone = 'neutral',
  title,
  detail,
  actions,
  children,
}: ListItemProps): ReactNode {
  return (
    <li className="list-item">
      <span className={`list-item-icon tone-${tone}`}>
        <Icon />
      </span>
      <div className="list-item-body">
        <div className="list-item-text">
          <div className="row list-item-title">{title}</div>
          {detail && <div className="muted small">{detail}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
        {children && <div className="stack list-item-more">{children}</div>}
      </div>
    </li>
  );
}

const AT_A_TIME = 50;

/** Shows a long list a part at a time, so that thousands of rows do not stall the page. */
export function Gradually<Item>(props: {
  items: readonly Item[];
  children: (items: Item[]) => ReactNode;
}): ReactNode {
  const [shown, setShown] = useState(AT_A_TIME);
  const left = props.items.length - shown;
  return (
    <>
      {props.children(props.items.slice(0, shown))}
      {left > 0 && (
        <Button className="centred" onClick={() => setShown(shown * 2)}>
          Show more ({left.toLocaleString('en')} left)
        </Button>
      )}
    </>
  );
}

export function Lines({ lines }: { lines: readonly string[] }): ReactNode {
  return (
    <Gradually items={lines}>
      {(shown) => (
        <ul className="lines small">
          {shown.map((line, index) => (
            <li key={index}>{line}</li>
          ))}
        </ul>
      )}
    </Gradually>
  );
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
