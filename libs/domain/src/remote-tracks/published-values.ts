/** Zones that feeds use and `Date` does not know. */
const ZONE_OFFSETS: Readonly<Record<string, string>> = {
  BST: '+0100',
  CET: '+0100',
  CEST: '+0200',
  EET: '+0200',
  EEST: '+0300',
  MSK: '+0300',
  JST: '+0900',
  AEST: '+1000',
  AEDT: '+1100',
  NZST: '+1200',
  NZDT: '+1300',
};
const LONGEST_DATE = 64;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;
const MAIL_DATE =
  /(\d\d? [a-z]{3,9}\.? \d{2,4}|[a-z]{3,9} \d\d?, \d{4}),?(?: (\d\d?:\d\d(?::\d\d)?(?: [ap]m)?))? ?(\S*)/i;
const KNOWN_ZONE = /^(?:(?:GMT|UTC)?[+-]\d\d:?\d\d|[ECMP][SD]T)$/;

/** An RFC 822 or ISO 8601 time as ISO 8601. One without a known zone is UTC, whatever the server's zone. */
export function parsePublishedTime(given: string | undefined): string | undefined {
  const text = (given ?? '').replace(/\s+/g, ' ').trim().slice(0, LONGEST_DATE);
  const time = new Date(isoSpelling(text) ?? mailSpelling(text) ?? NaN);
  return time.getUTCFullYear() > 0 && time.getUTCFullYear() < 10_000 ? time.toISOString() : undefined;
}

function isoSpelling(text: string): string | undefined {
  const [, day, clock = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? [];
  return day && `${day}T${clock}${zone}`;
}

function mailSpelling(text: string): string | undefined {
  const [, day, clock = '00:00', zone = ''] = MAIL_DATE.exec(text.toUpperCase()) ?? [];
  return day && `${day} ${clock} ${KNOWN_ZONE.test(zone) ? zone : (ZONE_OFFSETS[zone] ?? 'GMT')}`;
}

/** Seconds, `MM:SS` or `H:MM:SS`, as milliseconds. Zero means unknown. */
export function parseRunningTime(text: string | undefined): number | undefined {
  if (!text || !/^\d+(?::\d+){0,2}(?:\.\d+)?$/.test(text)) return undefined;
  const seconds = text.split(':').reduce((total, part) => total * 60 + Number(part), 0);
  return Math.round(seconds * 1000) || undefined;
}

export function parsePublishedCount(text: string | undefined): number | undefined {
  return text && /^\d+$/.test(text) ? Number(text) : undefined;
}
