import { counted } from '../text';
import type { AlbumSummary } from './album-parts';

type Edition = Pick<AlbumSummary, 'version' | 'year' | 'codecs' | 'trackCount'>;

/**
 * What tells apart the albums of one artist and title, such as "Deluxe, 2000, FLAC", in the order given.
 * An album that has no other edition shows only its version.
 */
export function editionNames(editions: readonly Edition[]): (string | null)[] {
  const ifTelling = (read: (edition: Edition) => string): string[] => {
    const values = editions.map(read);
    return new Set(values).size > 1 ? values : [];
  };
  const marks = [
    editions.map(({ version }) => version),
    ifTelling(({ year }) => String(year ?? '')),
    ifTelling(({ codecs }) => codecs.join('/').toUpperCase()),
    ifTelling(({ trackCount }) => counted(trackCount, 'track')),
  ];
  const namesFrom = (some: typeof marks): string[] =>
    editions.map((_, at) => some.flatMap((values) => values[at] || []).join(', '));
  const brief = namesFrom(marks.slice(0, -1));
  const names = new Set(brief).size === brief.length ? brief : namesFrom(marks);
  return names.map((name, at) => {
    if (names.indexOf(name) === names.lastIndexOf(name)) return name || null;
    const number = names.slice(0, at + 1).filter((other) => other === name).length;
    return name ? `${name}, edition ${number}` : `Edition ${number}`;
  });
}
