import iconv from 'iconv-lite';
import { decodeText as readAsTag } from '../reading/bytes';
import { detectCodePage, repairTexts } from './detect-code-page';

const garbled = (text: string, encoding: string): string => readAsTag(iconv.encode(text, encoding));

const FOLDERS: [encoding: string, texts: string[]][] = [
  ['windows-1251', ['Зимняя дорога']],
  ['windows-1251', ['Пісня про рушник', 'Їхав козак', 'Червона рута']],
  ['koi8-u', ['Зимняя дорога', 'Северный ветер']],
  ['cp866', ['Зимняя дорога', 'Северный ветер']],
  ['windows-1253', ['Το τραγούδι της θάλασσας', 'Καλοκαίρι']],
  ['windows-1255', ['שיר של יום חולין', 'ערב של שושנים', 'הדרך הביתה']],
  ['windows-1256', ['أغنية البحر', 'ليالي الصيف']],
  ['windows-874', ['เพลงของทะเล', 'คิดถึงบ้าน']],
  ['gbk', ['春天的故事']],
  ['big5', ['月亮代表我的心', '甜蜜蜜']],
  ['shift_jis', ['さくらの歌', '夜空ノムコウ']],
  ['euc-jp', ['さくらの歌', '夜空ノムコウ']],
  ['euc-kr', ['사랑의 노래', '겨울 바다']],
  ['windows-1250', ['Miłość w Zakopanem', 'Mały książę', 'Pieśń o żołnierzu', 'Ścieżka']],
];

const WESTERN = [
  'Café Zoë',
  'Björk',
  'Sigur Rós',
  'Ágætis byrjun',
  'Það er sól',
  'Røyksopp',
  'Mylène Farmer',
  '¿Qué será?',
  '¡Olé!',
  'Coração',
  'Größenwahn',
  'Motörhead',
  'Hyvää yötä',
  'Blåbær',
  'À toi',
  'ÉTÉ 67',
  'Don’t Stop…',
  '4×4',
  'Nº 5',
  'Così è la vita',
  '© 1999 Œuvre',
  'Ö',
  'àéîõü',
];

test.each(FOLDERS)(
  'text in %s is read right, and Western text beside it is not taken for certain',
  (encoding, texts) => {
    const repairs = repairTexts([
      ...texts.map((text) => garbled(text, encoding)),
      'Plain',
      ...WESTERN.slice(0, -1),
    ]);
    expect([...repairs.values()].filter(({ isCertain }) => isCertain)).toEqual(
      texts.map((text) => ({ text, encoding, isCertain: true })),
    );
    expect(repairs.has('Café Zoë')).toBe(false);
    const file = iconv.encode(texts.map((text) => `TITLE "${text}"\r\n`).join(''), encoding);
    expect(detectCodePage(file)).toEqual({ encoding, isCertain: true });
  },
);

test('Western text is left alone, by itself and together', () => {
  const words = WESTERN.slice(0, -1);
  expect(words.flatMap((text) => [...repairTexts([text]).keys()])).toEqual([]);
  expect(repairTexts(words).size).toBe(0);
  expect(detectCodePage(iconv.encode(words.join('\n'), 'windows-1252'))).toBeNull();
  expect(detectCodePage(['àéîõü'])?.isCertain).toBe(false);
});

test('UTF-8 and ASCII have no old code page', () => {
  expect(detectCodePage(Buffer.from('Зимняя дорога'))).toBeNull();
  expect(detectCodePage(['Зимняя дорога', 'Plain', ''])).toBeNull();
});

test.each([
  ['Да', 'windows-1251'],
  ['Dvořák', 'windows-1250'],
  ['Şımarık', 'windows-1254'],
])('%s alone is only proposed', (text, encoding) => {
  expect([...repairTexts([garbled(text, encoding)]).values()]).toEqual([
    { text, encoding, isCertain: false },
  ]);
});

test('one folder may hold several code pages, a cut character, and UTF-8 that was read as Latin-1', () => {
  const cut = readAsTag(iconv.encode('我们的明天比蜜甜', 'gbk').subarray(0, -1));
  const twice = Buffer.from('Déjà vu à Noël').toString('latin1');
  const repairs = repairTexts([
    garbled('Зимняя дорога', 'windows-1251'),
    garbled('春天的故事', 'gbk'),
    cut,
    twice,
  ]);
  expect([...repairs.values()].map(({ text }) => text).sort()).toEqual([
    'Déjà vu à Noël',
    'Зимняя дорога',
    '我们的明天比蜜',
    '春天的故事',
  ]);
});

test('beside Chinese text, a word that passed for UTF-8 is proposed, and real Unicode is not', () => {
  const repairs = repairTexts([
    garbled('春天的故事', 'gbk'),
    garbled('童谣', 'gbk'),
    garbled('小说', 'gbk'),
    'Да',
    'Łódź',
  ]);
  expect([...repairs.values()].map(({ text }) => text)).toEqual(['春天的故事', '童谣', '小说']);
});
