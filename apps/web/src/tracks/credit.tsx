import type { AlbumArtist } from '@ledgerline/domain';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { pathTo } from '../lists/address';

/** A credit as it is tagged, with a link on each name. Where it does not spell out the names, they are listed. */
export function Credit({ text, artists }: { text: string; artists: readonly AlbumArtist[] }): ReactNode {
  const pieces = wordingAround(text, artists) ?? [];
  return (
    <>
      {artists.map(({ id, name }, at) => (
        <Fragment key={name}>
          {at > 0 && (pieces[at] ?? '; ') === '; ' ? ', ' : pieces[at]}
          <Link href={pathTo.artist(id)}>{name}</Link>
        </Fragment>
      ))}
      {pieces.at(-1)}
    </>
  );
}

/** What stands before each name, and after the last. Null if the text lacks one. */
function wordingAround(text: string, artists: readonly AlbumArtist[]): string[] | null {
  const pieces: string[] = [];
  let from = 0;
  for (const { name } of artists) {
    const at = text.indexOf(name, from);
    if (at < 0) return null;
    pieces.push(text.slice(from, at));
    from = at + name.length;
  }
  return [...pieces, text.slice(from)];
}
