import type { EventEnvelope } from '../envelope';

/** Marks its batch as an import, or as the undoing of one, which its maker can undo for every user in it. */
export interface ImportEvent {
  type: 'ImportMade';
  data: { name: string; undoes?: string };
}

export function importStream(batch: string): string {
  return `import:${batch}`;
}

export function isImportEvent(event: EventEnvelope): event is ImportEvent & EventEnvelope {
  return event.stream === importStream(event.batch);
}
