import type { JobProgress } from '@ledgerline/domain';
import type { LucideIcon } from 'lucide-react';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { Button } from '../../ui/button';
import { formatAgo } from '../../ui/format';
import type { Tone } from '../../ui/states';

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

export interface EntryProps {
  icon: LucideIcon;
  tone?: Tone;
  title: ReactNode;
  detail?: ReactNode;
  actions?: ReactNode;
  /** Set under the rest. */
  children?: ReactNode;
}

/** One thing in a list of the class `entries`. */
export function Entry({
  icon: Icon,
  tone = 'neutral',
  title,
  detail,
  actions,
  children,
}: EntryProps): ReactNode {
  return (
    <li className="entry">
      <span className={`entry-icon tone-${tone}`}>
        <Icon />
      </span>
      <div className="entry-body">
        <div className="entry-text">
          <div className="row entry-title">{title}</div>
          {detail && <div className="muted small">{detail}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
        {children && <div className="stack entry-more">{children}</div>}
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
