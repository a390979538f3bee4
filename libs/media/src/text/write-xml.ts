import type { XmlElement } from '@ledgerline/domain';

/** What XML 1.0 cannot hold even when escaped. */
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const NAMED: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escape(text: string, special: RegExp): string {
  return text.replace(FORBIDDEN, '').replace(special, (mark) => NAMED[mark] ?? `&#${mark.charCodeAt(0)};`);
}

/** An element to write. Attributes and children that are null are left out. */
export function xmlElement(
  name: string,
  attributes: Readonly<Record<string, string | null>> = {},
  content: string | readonly (XmlElement | null)[] = [],
): XmlElement {
  const given = Object.entries(attributes).filter((entry): entry is [string, string] => entry[1] !== null);
  return {
    name,
    attributes: Object.fromEntries(given),
    children: typeof content === 'string' ? [] : content.filter((child) => child !== null),
    text: typeof content === 'string' ? content : '',
  };
}

function writeElement({ name, attributes, children, text }: XmlElement, indent: string): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escape(value, /[&<>"\t\n\r]/g)}"`,
  );
  const start = `${indent}<${name}${pairs.join('')}`;
  if (children.length > 0) {
    return `${start}>\n${children.map((child) => writeElement(child, `${indent}  `)).join('')}${indent}</${name}>\n`;
  }
  return text === '' ? `${start}/>\n` : `${start}>${escape(text, /[&<>\r]/g)}</${name}>\n`;
}

/** A UTF-8 document. An element holds either children or text; names are the caller's and are not checked. */
export function writeXml(root: XmlElement): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${writeElement(root, '')}`;
}
