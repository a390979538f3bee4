import type { XmlElement } from '../text';

/** Prefixes are a feed's own choice, so each namespace gets its usual one. Atom's elements get none. */
const USUAL_PREFIXES: readonly (readonly [RegExp, string])[] = [
  [/itunes\.com\/dtds\/podcast/i, 'itunes:'],
  [/purl\.org\/rss\/1\.0\/modules\/content/i, 'content:'],
  [/purl\.org\/dc\/elements/i, 'dc:'],
  [/search\.yahoo\.com\/mrss/i, 'media:'],
  [/w3\.org\/2005\/atom/i, ''],
];

/** Gives an element's name in lower case, with the usual prefix of its namespace. */
export type NameReader = (name: string) => string;

export function nameReader(rootAttributes: XmlElement['attributes']): NameReader {
  return (name) => {
    const [prefix, local] = name.split(':');
    if (local === undefined) return name.toLowerCase();
    const namespace = rootAttributes[`xmlns:${prefix}`] ?? '';
    const usual = USUAL_PREFIXES.find(([pattern]) => pattern.test(namespace))?.[1];
    return (usual === undefined ? name : usual + local).toLowerCase();
  };
}

/** The children of a channel or an item. Where several names are given, the first that is there counts. */
export class FeedElements {
  constructor(
    private readonly elements: readonly XmlElement[],
    private readonly nameOf: NameReader,
  ) {}

  all(...names: string[]): XmlElement[] {
    return names.flatMap((name) => this.elements.filter((element) => this.nameOf(element.name) === name));
  }

  inside(name: string): FeedElements {
    return new FeedElements(this.all(name)[0]?.children ?? [], this.nameOf);
  }

  filled(...names: string[]): XmlElement | undefined {
    return this.all(...names).find((element) => textWithin(element) !== '');
  }

  text(...names: string[]): string | undefined {
    return this.all(...names)
      .map((element) => element.text.trim())
      .find(Boolean);
  }

  attribute(name: string, attribute: string): string | undefined {
    return this.all(name)
      .map((element) => element.attributes[attribute]?.trim())
      .find(Boolean);
  }

  /** Atom's links of one relation. */
  links(relation: string): XmlElement[] {
    return this.all('link').filter(({ attributes }) => (attributes.rel ?? 'alternate') === relation);
  }
}

export function textWithin({ text, children }: XmlElement): string {
  return [text.trim(), ...children.map(textWithin)].filter(Boolean).join('\n');
}
