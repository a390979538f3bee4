import type { ReactNode } from 'react';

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
