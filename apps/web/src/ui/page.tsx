import type { ReactNode } from 'react';
import type { Option } from './fields';

export interface PageProps {
  title: string;
  subtitle?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Page({ title, subtitle, actions, children }: PageProps): ReactNode {
  return (
    <div className="page">
      <div className="page-head">
        <div className="page-title">
          <h1>{title}</h1>
          {subtitle && <div className="muted">{subtitle}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export interface SectionProps {
  title: string;
  actions?: ReactNode;
  /** Sets it on a raised surface. */
  card?: boolean;
  children: ReactNode;
}

export function Section({ title, actions, card, children }: SectionProps): ReactNode {
  return (
    <section className={card ? 'stack card' : 'stack'} aria-label={title}>
      <div className="section-head">
        <h2>{title}</h2>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Logo(): ReactNode {
  return (
    <span className="logo">
      <img src="/icon.svg" alt="" width={30} height={30} />
      Ledgerline
    </span>
  );
}

export interface TabsProps<Value extends string> {
  label: string;
  tabs: readonly Option<Value>[];
  value: Value;
  onChange: (value: Value) => void;
}

export function Tabs<Value extends string>({ label, tabs, value, onChange }: TabsProps<Value>): ReactNode {
  return (
    <div className="tabs" role="tablist" aria-label={label}>
      {tabs.map((tab, index) => (
        <button
          key={tab.value}
          type="button"
          role="tab"
          aria-selected={tab.value === value}
          tabIndex={tab.value === value ? 0 : -1}
          onClick={() => onChange(tab.value)}
          onKeyDown={(event) => {
            const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
            if (step === undefined) return;
            event.preventDefault();
            const next =
              event.currentTarget.parentElement?.children[(index + step + tabs.length) % tabs.length];
            if (!(next instanceof HTMLElement)) return;
            next.focus();
            next.click();
          }}
        >
          {tab.label}
        </button>
      ))}
    </div>
  );
}
