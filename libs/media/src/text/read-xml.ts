import { invalid, LedgerlineError, type FailureKind, type XmlElement } from '@ledgerline/domain';
import { peekText, startDecoding, TEXT_HEAD_BYTES } from './decode-text';

export const MAX_XML_DEPTH = 100;
export const MAX_XML_ELEMENT_CHARS = 4_000_000;
/** Elements are limited apart from characters, as an empty one takes fifty times its length in memory. */
const MAX_INNER_ELEMENTS = 50_000;
const SLICE_BYTES = 64 * 1024;
const DECLARED_ENCODING = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)["']/;
const HARMLESS_FAULT = /undefined entity|disallowed character\.|malformed character entity/;

export type ByteStream = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface ChosenElement extends XmlElement {
  /** The line on which its opening tag ends. */
  line: number;
  /** The names from the root down to its own. */
  path: readonly string[];
}

export interface XmlReading {
  /** Whether to yield the element at this path, such as `['rss', 'channel', 'item']`, with all that it holds. */
  choose: (path: readonly string[]) => boolean;
  /** Hears of each element that is neither chosen nor inside a chosen one, the root first. */
  onOpen?: (path: readonly string[], attributes: XmlElement['attributes']) => void;
  /** The encoding that a person named. */
  encoding?: string;
  /** The most characters that a chosen element, or any one piece outside them, may take. */
  maxElementChars?: number;
  /** Lets unknown entities and control characters pass as text, as feeds on the web need. */
  lenient?: boolean;
  /** Reads an `&` that begins no entity as itself. It would spoil CDATA, so it suits only what lies in attributes. */
  bareAmpersands?: boolean;
}

async function* decodeXml(bytes: ByteStream, encoding: string | undefined): AsyncGenerator<string> {
  const start = (head: Buffer): ReturnType<typeof startDecoding> =>
    startDecoding(head, encoding, DECLARED_ENCODING.exec(peekText(head.subarray(0, TEXT_HEAD_BYTES)))?.[1]);
  let decoding: ReturnType<typeof startDecoding> | null = null;
  let head = Buffer.alloc(0);
  for await (let chunk of bytes) {
    if (decoding === null) {
      chunk = head = Buffer.concat([head, chunk]);
      if (head.length < TEXT_HEAD_BYTES) continue;
      decoding = start(head);
    }
    for (let at = 0; at < chunk.length; at += SLICE_BYTES)
      yield decoding.write(chunk.subarray(at, at + SLICE_BYTES));
  }
  if (decoding === null) {
    decoding = start(head);
    yield decoding.write(head);
  }
  yield decoding.end();
}

async function* withEscapedAmpersands(texts: AsyncIterable<string>): AsyncGenerator<string> {
  const escaped = (text: string): string =>
    text.replace(/&(?!(?:amp|lt|gt|quot|apos|#\d{1,8}|#x[\da-fA-F]{1,8});)/g, '&amp;');
  let held = '';
  for await (const piece of texts) {
    const text = held + piece;
    // The next piece may finish an entity.
    held = /&[#\w]{0,10}$/.exec(text.slice(-11))?.[0] ?? '';
    yield escaped(text.slice(0, text.length - held.length));
  }
  yield escaped(held);
}

/**
 * Yields the chosen elements of an XML document as each one closes, holding no more than one at a time.
 * Names keep their prefixes. Nothing that the document refers to is fetched, and no entity is expanded.
 */
export async function* readXml(bytes: ByteStream, reading: XmlReading): AsyncGenerator<ChosenElement> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const maxChars = reading.maxElementChars ?? MAX_XML_ELEMENT_CHARS;
  const path: string[] = [];
  const open: XmlElement[] = [];
  const finished: ChosenElement[] = [];
  let written = 0;
  let pieceStart = 0;
  let innerElements = 0;
  let blankLines = 0;
  let ended = false;

  function refuse(kind: FailureKind, cause: string): never {
    throw new LedgerlineError(kind, `Line ${parser.line + blankLines}: ${cause}.`);
  }
  function checkSize(position: number): void {
    if (position - pieceStart <= maxChars) return;
    refuse(
      'too-large',
      `an element is longer than the limit of ${maxChars} characters; shorten or remove it`,
    );
  }
  function addText(text: string): void {
    const element = open.at(-1);
    if (element) element.text += text;
  }

  parser.on('error', ({ message }) => {
    if (reading.lenient && HARMLESS_FAULT.test(message)) return;
    const fault = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 100);
    if (ended)
      refuse('invalid', `the XML is cut off or has a bare "&" (${fault}); get a whole copy of the file`);
    refuse('invalid', `the XML is malformed (${fault}); mend it, or get a fresh copy of the file`);
  });
  parser.on('doctype', (doctype) => {
    if (/<!ENTITY/i.test(doctype))
      refuse('invalid', 'the XML declares entities, which are refused; remove its DOCTYPE');
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (path.push(name) > MAX_XML_DEPTH) {
      refuse('too-large', `elements are nested past the limit of ${MAX_XML_DEPTH} levels; flatten them`);
    }
    const parent = open.at(-1);
    if (parent) {
      if (++innerElements > MAX_INNER_ELEMENTS)
        refuse(
          'too-large',
          `an element holds more than the limit of ${MAX_INNER_ELEMENTS} others; shorten it`,
        );
      const child: XmlElement = { name, attributes, children: [], text: '' };
      parent.children.push(child);
      open.push(child);
    } else if (reading.choose(path)) {
      const line = parser.line + blankLines;
      const chosen: ChosenElement = { name, attributes, children: [], text: '', line, path: [...path] };
      open.push(chosen);
      innerElements = 0;
    } else {
      reading.onOpen?.(path, attributes);
      pieceStart = parser.position;
    }
  });
  parser.on('closetag', () => {
    path.pop();
    const element = open.pop();
    if (open.length > 0) return;
    checkSize(parser.position);
    pieceStart = parser.position;
    if (element) finished.push(element as ChosenElement);
  });

  const texts = decodeXml(bytes, reading.encoding);
  for await (const decoded of reading.bareAmpersands ? withEscapedAmpersands(texts) : texts) {
    // People and templates leave blank lines before the declaration, which XML forbids.
    const text = written === 0 ? decoded.trimStart() : decoded;
    blankLines += decoded.slice(0, decoded.length - text.length).split('\n').length - 1;
    written += text.length;
    parser.write(text);
    checkSize(written);
    yield* finished.splice(0);
  }
  ended = true;
  parser.close();
}

/** A small document as one element: its root. */
export async function parseXml(
  bytes: ByteStream,
  options: Omit<XmlReading, 'choose' | 'onOpen'> = {},
): Promise<XmlElement> {
  let root: XmlElement | null = null;
  for await (const element of readXml(bytes, { ...options, choose: () => true })) root = element;
  if (root === null) throw invalid('The XML is empty; get a whole copy of the file.');
  return root;
}
