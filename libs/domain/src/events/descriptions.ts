import { hasRole, type AllowedSources, type User } from '../accounts/roles';
import { unique } from '../collections';
import type { EventEnvelope, Reversal } from '../envelope';
import { conflict } from '../errors';
import { withoutAddresses } from '../remote-tracks/private-addresses';
import { counted, listed, quoted } from '../text';
import type {
  Audience,
  EventDescription,
  EventType,
  LibraryEvent,
  Mention,
  Recorded,
  ShownEvent,
  StreamDescription,
} from './event';
import { DEVICE_EVENTS, SHEET_EVENTS, SOURCE_EVENTS } from './household-descriptions';
import { ERASED_EVENTS, IMPORT_EVENTS, LISTENING_EVENTS, PLAYLIST_EVENTS } from './personal-descriptions';
import { FORMER_ID_EVENTS, TRACK_EVENTS } from './track-descriptions';

type Description = EventDescription<ShownEvent['data'], unknown>;
type StoredDescription = Description & Pick<StreamDescription<LibraryEvent>, 'audience'>;

const DESCRIPTIONS: Readonly<Record<EventType, StoredDescription>> = {
  ...withAudience(TRACK_EVENTS),
  ...withAudience(FORMER_ID_EVENTS),
  ...withAudience(LISTENING_EVENTS),
  ...withAudience(PLAYLIST_EVENTS),
  ...withAudience(ERASED_EVENTS),
  ...withAudience(IMPORT_EVENTS),
  ...withAudience(SOURCE_EVENTS),
  ...withAudience(DEVICE_EVENTS),
  ...withAudience(SHEET_EVENTS),
};

const NOTICE: Description = { sentence: () => 'changed a shared playlist', undo: 'fact' };

/** Widening is safe, as a description is only ever given events of its own type. */
function withAudience<Event extends LibraryEvent, Rule>({
  audience,
  types,
}: StreamDescription<Event, Rule>): Record<Event['type'], StoredDescription> {
  const rows = Object.entries<object>(types).map(([type, row]) => [type, { ...row, audience }]);
  return Object.fromEntries(rows) as Record<Event['type'], StoredDescription>;
}

function descriptionOf({ type }: ShownEvent): Description {
  return type === 'PlaylistChanged' ? NOTICE : DESCRIPTIONS[type];
}

export function currentShape(type: EventType): number {
  return (DESCRIPTIONS[type].upgrades?.length ?? 0) + 1;
}

export function upgradeEvent(type: string, shape: number, stored: unknown): LibraryEvent {
  if (!isEventType(type) || shape > currentShape(type)) {
    throw conflict(
      `The log holds a ${type} event from a newer release of Ledgerline. Upgrade to open this library.`,
    );
  }
  const { upgrades = [] } = DESCRIPTIONS[type];
  const data = upgrades.slice(shape - 1).reduce((older, upgrade) => upgrade(older), stored);
  return { type, data } as LibraryEvent;
}

function isEventType(type: string): type is EventType {
  return Object.hasOwn(DESCRIPTIONS, type);
}

export function audienceOf(event: Recorded): Audience {
  return DESCRIPTIONS[event.type].audience(event);
}

/** What a user gets of an event that is within their sources: itself, a notice, or nothing. */
export function shownTo(user: User, event: Recorded): (ShownEvent & EventEnvelope) | null {
  const { role = 'listener', ownerId = user.id, notice } = audienceOf(event);
  if (!hasRole(user, role)) return null;
  if (ownerId === user.id) return event;
  return notice ? { ...event, ...notice } : null;
}

export function redacted(event: Recorded, allowed: AllowedSources): Recorded {
  const { redact } = DESCRIPTIONS[event.type];
  return withoutAddresses(redact ? ({ ...event, data: redact(event.data, allowed) } as Recorded) : event);
}

/** Some events of one type. */
export interface Happening extends Pick<Mention, 'count' | 'subject'> {
  /** The first of them. */
  event: ShownEvent;
}

const SPEAKERS: Readonly<Record<string, string>> = { scanner: 'A scan', sheet: 'A Sheet sync' };

export function isNews(event: ShownEvent): boolean {
  return descriptionOf(event).sentence !== null;
}

/** One sentence for a batch. `actor` is a user's name, `scanner` or `sheet`. */
export function describeBatch(actor: string, happenings: readonly Happening[]): string {
  const implied = happenings.map(({ event }) => descriptionOf(event).implies);
  const told = happenings.filter(({ event }) => !implied.some((type) => type === event.type));
  const speaker = Object.hasOwn(SPEAKERS, actor) ? SPEAKERS[actor] : actor;
  return `${speaker} ${listed(unique(told.map(describeHappening)))}.`;
}

export function describeHappening({ event, count, subject }: Happening): string {
  const single = count === 1;
  const tracks = single && subject !== null ? quoted(subject) : counted(count, 'track');
  const named = (noun: string, name = subject): string =>
    single && name !== null ? `the ${noun} ${quoted(name)}` : counted(count, noun);
  const { sentence } = descriptionOf(event);
  return (
    sentence?.(event.data, { count, single, subject, tracks, named }) ?? `made ${counted(count, 'change')}`
  );
}

export function belongsInHistory(event: ShownEvent): boolean {
  return isNews(event) || descriptionOf(event).details !== undefined;
}

export function headlineOf(event: ShownEvent): string {
  const headline = descriptionOf(event).headline?.(event.data);
  return (
    headline ??
    describeHappening({ event, count: 1, subject: null }).replace(/^./, (first) => first.toUpperCase())
  );
}

export function detailsOf(event: ShownEvent): string[] {
  return descriptionOf(event).details?.(event.data) ?? [];
}

export function offersUndo(
  user: User,
  event: ShownEvent & { actor: string },
  place: 'feed' | 'history',
): boolean {
  const { undo } = descriptionOf(event);
  if (typeof undo === 'string' || undo.notOfferedFor === event.actor) return false;
  return hasRole(user, undo.role) && (place === 'feed' || !undo.onlyInFeed);
}

/** The batch that an event reverses, if its data names one. */
export function batchUndoneBy({ data }: ShownEvent): string | null {
  return ('undoes' in data ? data.undoes : null) ?? null;
}

export interface UndoRequest {
  user: User;
  batch: string;
  force: boolean;
}

/** Runs the rules that undo a batch's events in one stream of the household or of the user, as far as the role allows. */
export function decideUndo<
  Event extends LibraryEvent,
  Past extends { history: readonly Recorded<Event>[] },
  Change,
  Field,
>(
  { types }: StreamDescription<Event, (past: Past, batch: string, force: boolean) => Reversal<Change, Field>>,
  past: Past,
  { user, batch, force }: UndoRequest,
): Reversal<Change, Field> {
  const rules = past.history.flatMap((event) => {
    const { undo } = types[event.type as Event['type']];
    return event.batch === batch && typeof undo !== 'string' && hasRole(user, undo.role)
      ? (undo.reverse ?? [])
      : [];
  });
  const reversals = unique(rules).map((reverse) => reverse(past, batch, force));
  return { events: reversals.flatMap(({ events }) => events), kept: reversals.flatMap(({ kept }) => kept) };
}
