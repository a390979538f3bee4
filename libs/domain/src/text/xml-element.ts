/** A parsed XML element, as the pure rules of a format see it. */
export interface XmlElement {
  name: string;
  attributes: Readonly<Record<string, string>>;
  children: XmlElement[];
  /** Its own text and CDATA, without that of its children. */
  text: string;
}
