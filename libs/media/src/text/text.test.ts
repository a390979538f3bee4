import iconv from 'iconv-lite';
import { decodeText } from './decode-text';
import { parseXml, readXml } from './read-xml';
import { writeXml, xmlElement } from './write-xml';

const FORMS = [
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16le', false],
  ['utf-16be', true],
  ['utf-16be', false],
  ['windows-1252', false],
] as const;
const bytes = (text: string) => [Buffer.from(text)];
const byteByByte = (buffer: Buffer) => [...buffer].map((byte) => Buffer.of(byte));

describe.each(FORMS)('%s, with a mark: %s', (encoding, addBOM) => {
  it.each(['\n', '\r\n', '\r'])('reads text whose lines end in %j', (end) => {
    const file = iconv.encode(`Noël – “Größe”${end}Café`, encoding, { addBOM });
    expect(decodeText(file)).toBe('Noël – “Größe”\nCafé');
  });

  it.each(['UTF-8', 'UTF-16', 'ISO-8859-1'])(
    'reads XML that declares %s, however it is cut up',
    async (declared) => {
      const xml = `\n<?xml version="1.0" encoding="${declared}"?><!--${' '.repeat(1100)}--><a t="Noël">€ é</a>`;
      const root = await parseXml(byteByByte(iconv.encode(xml, encoding, { addBOM })));
      expect(root).toMatchObject({ attributes: { t: 'Noël' }, text: '€ é', line: 2 });
    },
  );
});

describe('other encodings', () => {
  const russian = iconv.encode('a\nКино', 'windows-1251');

  it('asks for the name of a code page, and uses it', () => {
    expect(() => decodeText(russian)).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(/^Line 2 .*name its encoding/),
        hint: expect.stringContaining('--encoding'),
      }),
    );
    expect(decodeText(russian, 'windows-1251')).toBe('a\nКино');
    expect(() => decodeText(russian, 'klingon')).toThrow('no encoding "klingon"');
  });

  it('takes a run of Western letters for Windows-1252', () => {
    expect(decodeText(Buffer.from('jäääär äöüß', 'latin1'))).toBe('jäääär äöüß');
  });

  it('refuses a mixture', () => {
    expect(() => decodeText(Buffer.concat([Buffer.from('é\n'), Buffer.from('é!', 'latin1')]))).toThrow(
      'other parts',
    );
  });

  it('honours a declared code page', async () => {
    const xml = iconv.encode('<?xml version="1.0" encoding="windows-1251"?><a>Кино</a>', 'windows-1251');
    expect((await parseXml([xml])).text).toBe('Кино');
  });
});

describe('reading XML', () => {
  it('yields the chosen elements with their lines', async () => {
    const found = [];
    const xml = bytes('<a>\n<b><c>1<![CDATA[<2>]]></c></b>\n<d/>\n<b/></a>');
    for await (const element of readXml(xml, { choose: (path) => path[1] === 'b' })) found.push(element);
    expect(found).toMatchObject([{ line: 2, path: ['a', 'b'], children: [{ text: '1<2>' }] }, { line: 4 }]);
  });

  it.each([
    ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', 'declares entities'],
    ['<a>'.repeat(101), 'limit of 100 levels'],
    ['<a>\n<b></a>', 'Line 2: the XML is malformed'],
    ['<a>\n<b>', 'Line 2: the XML is cut off'],
    ['<a>&nbsp;</a>', 'undefined entity'],
  ])('refuses %s', async (xml, message) => {
    await expect(parseXml(bytes(xml))).rejects.toThrow(message);
  });

  it.each(['<a>', '<a b="', '<a><!--', '<!DOCTYPE a ['])('stops reading at an endless %s', async (start) => {
    function* endless() {
      yield Buffer.from(start);
      for (;;) yield Buffer.alloc(1000, 'x');
    }
    const elements = readXml(endless(), { choose: () => false, maxElementChars: 5000 });
    await expect(elements.next()).rejects.toThrow('limit of 5000 characters');
  });

  it('lets unknown entities pass when lenient', async () => {
    expect((await parseXml(bytes('<a>x&nbsp;y</a>'), { lenient: true })).text).toBe('x&nbsp;y');
  });
});

it('writes text that reads back as the same text', async () => {
  const text = '</b> & "x" ]]>\r\n\t🎵';
  const xml = writeXml(
    xmlElement('a', { t: text, none: null }, [xmlElement('b', {}, `${text}\u0001`), null]),
  );
  const root = await parseXml(bytes(xml));
  expect([{ ...root.attributes }, root.children.map((child) => child.text)]).toEqual([{ t: text }, [text]]);
});
