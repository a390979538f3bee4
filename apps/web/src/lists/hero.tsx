import type { ReactNode } from 'react';
import { hueOf } from '../ui/cover';

export interface HeroPageProps {
  kind: string;
  title: string;
  cover: ReactNode;
  /** The picture that tints the top of the page. */
  tint?: string | null;
  facts: ReactNode[];
  actions: ReactNode;
  children: ReactNode;
}

/** The page of one album, artist, playlist or podcast. */
export function HeroPage({ kind, title, cover, tint, facts, actions, children }: HeroPageProps): ReactNode {
  return (
    <div className="page hero-page">
      <div
        className="hero-tint"
        style={{ ...hueOf(title), backgroundImage: tint ? `url("${tint}")` : undefined }}
      />
      <div className="hero">
        <div className="hero-cover">{cover}</div>
        <div className="hero-text">
          <span className="hero-kind">{kind}</span>
          <h1>{title}</h1>
          <ul className="hero-facts">{facts.map((fact, index) => fact && <li key={index}>{fact}</li>)}</ul>
          <div className="row">{actions}</div>
        </div>
      </div>
      {children}
    </div>
  );
}
