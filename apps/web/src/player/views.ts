import { update } from './store';
import type { PagePlayer } from './store';

export function togglePanel(panel: NonNullable<PagePlayer['panel']>): void {
  update((state) => ({ panel: state.panel === panel ? null : panel }));
}

export function closePanel(): void {
  update(() => ({ panel: null }));
}

export function showDialog(dialog: PagePlayer['dialog']): void {
  update(() => ({ dialog }));
}
