import { alphabet, anyLanguage, latin, westernNames, wide, type Language } from './languages';
import { SPELLINGS } from './spellings';

export interface CodePage {
  /** As iconv-lite names it. */
  encoding: string;
  /** For people. */
  title: string;
  kind: 'latin' | 'alphabet' | 'wide';
  languages: readonly Language[];
  /** In bits: how much rarer it is in tags than the commonest. */
  rarity: number;
}

const HANZI_OF_BOTH =
  '的一是不了在人有我他中大上到地也子道出而要就下得可你年生自那后能着事其里所去行家十用天如然作方成者多日都三小二同法起好看将主行又心本前但因只想意她力理手知山水月花雨夜星光海春夏秋冬雪歌曲情思念路回朋友女男孩王李林周黄吴郭高美白金色香甜蜜快幸福相再永最真新老第全集精选演唱音世界城市故青少明今昨晚安空原草江河北京南西红等候忘走伴别笑哭眼文民公平外名之以和没把很比什些定分面期正常感受活命望神由放身信重口四五六七八九百千太每找任何表代度加入部合性工目化立已此向使被位次给叫需先像才拉斯克特阿巴德利亚马';
const SIMPLIFIED =
  '这个们来为国说时会对过发没还进样开从实无当经长现点问么头见两间话让东声乐爱梦风云恋泪张刘陈杨赵邓丽华学杰伦远离难欢飞听谁边阳专辑语亲爷妈儿乡忆记热伤温柔蓝转尔兰罗万与动关体电车门书写应该变带岁龙凤传终约丝轻';
const TRADITIONAL =
  '這個們來為國說時會對過發沒還進樣開從實無當經長現點問麼頭見兩間話讓東聲樂愛夢風雲戀淚張劉陳楊趙鄧麗華學傑倫遠離難歡飛聽誰邊陽專輯語親爺媽兒鄉憶記熱傷溫柔藍轉爾蘭羅萬與動關體電車門書寫應該變帶歲龍鳳傳終約絲輕後著裡將黃吳選紅別給亞馬妳';
const KANJI =
  '日一人大年本中出時行見月分後前生間上東今新場子手高立長学方目自田山川下地合者言気小明内愛恋夢花風空雨雪夜星光海春夏秋冬歌曲心君僕私桜涙道世界物語音楽天使少女男美白青赤色水火木金未来永遠想思声旅街京浜崎宇多井藤松村野原島石久坂第番集全作用名定国語文字';
const HANGUL =
  '이다의는에을를가하고지한로기서은사리도자나어시아대수인그정있일해으니라적부게것들보상전만주제구스요과내면장여우소마성세국오원무신동경미화없비모거문계위유조연음개회저중진실생치러관바공려방터선말야학트드르랑너날난네눈물밤별꽃봄름겨울늘람음악노래춤꿈길집김박최강영민현준희은호훈철석용승태재환광윤임백행복억추간속처럼께했았었할않안며데와두때또더좋잘못걸건줘봐죠녀년친랫빛달새파프크카타코레루디키티토포피히베브노남북산단명분불알운입작종체출함합형후';

const CYRILLIC = [SPELLINGS.russian, SPELLINGS.ukrainian, SPELLINGS.bulgarian, SPELLINGS.serbian].map(
  alphabet,
);
const CENTRAL_EUROPEAN = [
  SPELLINGS.czech,
  SPELLINGS.polish,
  SPELLINGS.slovak,
  SPELLINGS.hungarian,
  SPELLINGS.croatian,
  SPELLINGS.romanian,
].map(latin);
const JAPANESE = wide({
  encoding: 'shift_jis',
  daily: [0x889f, 0x9872],
  frequent: KANJI,
  frequentBits: 9.5,
  hasKana: true,
});

/** What single bytes are read as, unless they are found to be something else. */
export const WESTERN: CodePage = {
  encoding: 'windows-1252',
  title: 'Western',
  kind: 'latin',
  languages: [
    SPELLINGS.french,
    SPELLINGS.german,
    SPELLINGS.spanish,
    SPELLINGS.portuguese,
    SPELLINGS.italian,
    SPELLINGS.catalan,
    SPELLINGS.swedish,
    SPELLINGS.finnish,
    SPELLINGS.danish,
    SPELLINGS.icelandic,
    SPELLINGS.estonian,
    SPELLINGS.albanian,
  ]
    .map(latin)
    .concat(westernNames),
  rarity: 0,
};

export const CODE_PAGES: readonly CodePage[] = [
  { encoding: 'utf-8', title: 'UTF-8', kind: 'wide', languages: [anyLanguage], rarity: 2 },
  { encoding: 'windows-1251', title: 'Cyrillic', kind: 'alphabet', languages: CYRILLIC, rarity: 0 },
  { encoding: 'koi8-u', title: 'Cyrillic', kind: 'alphabet', languages: CYRILLIC, rarity: 4 },
  { encoding: 'cp866', title: 'Cyrillic', kind: 'alphabet', languages: CYRILLIC, rarity: 4 },
  {
    encoding: 'windows-1253',
    title: 'Greek',
    kind: 'alphabet',
    languages: [alphabet(SPELLINGS.greek)],
    rarity: 2,
  },
  {
    encoding: 'windows-1255',
    title: 'Hebrew',
    kind: 'alphabet',
    languages: [alphabet(SPELLINGS.hebrew)],
    rarity: 2,
  },
  {
    encoding: 'windows-1256',
    title: 'Arabic',
    kind: 'alphabet',
    languages: [alphabet(SPELLINGS.arabic)],
    rarity: 2,
  },
  {
    encoding: 'windows-874',
    title: 'Thai',
    kind: 'alphabet',
    languages: [alphabet(SPELLINGS.thai)],
    rarity: 2,
  },
  {
    encoding: 'windows-1250',
    title: 'Central European',
    kind: 'latin',
    languages: CENTRAL_EUROPEAN,
    rarity: 0,
  },
  {
    encoding: 'iso-8859-2',
    title: 'Central European',
    kind: 'latin',
    languages: CENTRAL_EUROPEAN,
    rarity: 3,
  },
  {
    encoding: 'windows-1254',
    title: 'Turkish',
    kind: 'latin',
    languages: [latin(SPELLINGS.turkish)],
    rarity: 0,
  },
  {
    encoding: 'windows-1257',
    title: 'Baltic',
    kind: 'latin',
    languages: [SPELLINGS.lithuanian, SPELLINGS.latvian].map(latin),
    rarity: 3,
  },
  {
    encoding: 'gbk',
    title: 'Simplified Chinese',
    kind: 'wide',
    languages: [
      wide({
        encoding: 'gbk',
        daily: [0xb0a1, 0xd7f9],
        frequent: HANZI_OF_BOTH + SIMPLIFIED,
        frequentBits: 9,
      }),
    ],
    rarity: 0,
  },
  {
    encoding: 'big5',
    title: 'Traditional Chinese',
    kind: 'wide',
    languages: [
      wide({
        encoding: 'big5',
        daily: [0xa440, 0xc67e],
        frequent: HANZI_OF_BOTH + TRADITIONAL,
        frequentBits: 9,
      }),
    ],
    rarity: 1,
  },
  { encoding: 'shift_jis', title: 'Japanese', kind: 'wide', languages: [JAPANESE], rarity: 0 },
  { encoding: 'euc-jp', title: 'Japanese', kind: 'wide', languages: [JAPANESE], rarity: 4 },
  {
    encoding: 'euc-kr',
    title: 'Korean',
    kind: 'wide',
    languages: [
      wide({
        encoding: 'euc-kr',
        daily: [0xb0a1, 0xc8fe],
        frequent: HANGUL,
        frequentBits: 8,
        isSpaced: true,
      }),
    ],
    rarity: 1,
  },
];
