import { groupBy, plainText, sameData, trackHeader, type Grid } from '@ledgerline/domain';
import { GoogleError } from '@ledgerline/google';
import { undoBatch } from '@ledgerline/library';
import { lastPosition } from '@ledgerline/store';
import type { Dice, StandInTab } from '@ledgerline/testing';
import { GENRES, phrase, someSongs } from '../../domain/src/slips/collection.fixture';
import { EDITS, handled, ID, isLikeAnEdit, pasteErrors, SLIPS } from '../../domain/src/slips/hands.fixture';
import { OWNER } from '../../library/src/library.fixture';
import type { Household } from './household.fixture';
import { listHolds, resetInvalidCells, resolveHolds } from './review-holds';
import type { SyncResult } from './sync-report';

export const NO_SLIPS = {
  slips: 0,
  slipsHeld: 0,
  /** Of the slips, those that came in two parts with a sync between. */
  inTwoPolls: 0,
  /** Not counted as slips: they left just what an edit leaves. */
  likeAnEdit: 0,
  errorTexts: 0,
  massEdits: 0,
  editsHeld: 0,
};

/** One person who slips, and then edits in earnest, in a tab of whole albums. */
export class Slips {
  readonly broken: string[] = [];

  private constructor(
    private readonly home: Household,
    private readonly tab: StandInTab,
    private readonly dice: Dice,
    private readonly counts: typeof NO_SLIPS,
    private readonly story: string[],
  ) {}

  /** The tab is filled by the first sync. */
  static async begin(home: Household, dice: Dice, counts: typeof NO_SLIPS, story: string[]): Promise<Slips> {
    const songs = someSongs(dice).map((song, at) => [`song${dice.below(1000)}x${at}`, song] as const);
    await home.addFolder('Albums', Object.fromEntries(songs));
    await home.create();
    await home.sync();
    const tab = home.sheet.tab('Albums');
    if (dice.chance(0.3)) {
      const notes = songs.map(([key]) => [dice.chance(0.5) ? `note on ${key}` : '']);
      tab.set([1, (tab.rows()[0]?.length ?? 0) + 1], [['notes'], ...notes]);
      await home.sync();
    }
    return new Slips(home, tab, dice, counts, story);
  }

  async slip(): Promise<void> {
    const { dice, tab, counts } = this;
    const name = dice.pick([...Object.keys(SLIPS), 'restore a version', 'paste error text'] as const);
    this.story.push(`--- ${name}`);
    if (name === 'paste error text') return this.pasteErrors();
    const hand = Object.entries(SLIPS).find(([known]) => known === name)?.[1];
    const earlier = tab.rows();
    if (!hand) await this.editInApp();
    const before = tab.rows();
    const after = hand ? handled(before, hand, dice) : earlier;
    if (hand && isLikeAnEdit(before, after)) return void counts.likeAnEdit++;

    counts.slips++;
    const library = await this.library();
    if (name.includes('titles') && dice.chance(0.4)) {
      counts.inTwoPolls++;
      const rows = 2 + dice.below(before.length - 2);
      this.enter([...after.slice(0, rows), ...tab.rows().slice(rows)]);
      await this.sync();
      this.enter([...tab.rows().slice(0, rows), ...after.slice(rows)]);
    } else this.enter(after);
    const slipped = tab.rows();
    const { held } = await this.sync(dice.pick(['sync', 'sync', 'sync', 'push'] as const));
    if (held > 0) counts.slipsHeld++;
    this.expect(held > 0, `"${name}" was not held.`);
    this.expect(sameData(library, await this.library()), `"${name}" reached the library.`);
    this.expect(keeps(tab.rows(), slipped), `A cell of "${name}" was overwritten while it was held.`);
    if (this.broken.length === 0) await this.endHold(name, before, library);
  }

  async edit(): Promise<void> {
    const { dice, tab, counts } = this;
    const [name, hand] = dice.pick(Object.entries(EDITS));
    this.story.push(`--- ${name}`);
    const wanted = handled(tab.rows(), hand, dice);
    if (this.enter(wanted) === 0) return;
    counts.massEdits++;
    const { held } = await this.sync();
    counts.editsHeld += held;
    this.expect(held === 0, `"${name}" was held.`);
    await this.expectAgreement(name, wanted);
  }

  private async endHold(name: string, before: Grid, library: unknown): Promise<void> {
    const { home, dice, tab } = this;
    const isOfValues = !name.startsWith('paste over');
    const way = dice.pick([
      'reject',
      'reject',
      'undo in the Sheet',
      isOfValues ? 'accept and undo' : 'reject',
    ]);
    this.story.push(`--- ${way}`);
    if (way === 'undo in the Sheet') this.enter(before);
    const verdict = way === 'reject' ? 'reject' : 'accept';
    const resolving = way === 'undo in the Sheet' ? null : resolveHolds(home.library, OWNER, 'all', verdict);
    const outcome = await resolving?.catch(unlessGoogleFailed);
    if (way === 'accept and undo') {
      // After a failure the edits lie in several batches, and a slip of only invalid cells makes none.
      if (!outcome?.batch) return this.resetInvalidCells();
      await undoBatch(home.library, OWNER, outcome.batch);
    }
    if (way !== 'reject' || !outcome) await this.sync();
    this.expect((await listHolds(home.library, OWNER)).length === 0, `"${name}" is held after "${way}".`);
    this.expect(sameData(library, await this.library()), `"${name}" changed the library, after "${way}".`);
    // A row that was pasted over the header comes back at the end, and the copy that the paste left stays.
    const fieldsOnly = way === 'accept and undo' || name === 'paste over the header';
    const [was, now] = [before, tab.rows()].map((grid) => rowsById(grid, fieldsOnly));
    this.expect(sameData(was, now), `The Sheet is not as before "${name}", after "${way}".`);
    if (fieldsOnly) this.enter(before);
  }

  private async resetInvalidCells(): Promise<void> {
    await this.sync();
    if (!(await resetInvalidCells(this.home.library, OWNER, 'all').catch(unlessGoogleFailed)))
      await this.sync();
  }

  private async pasteErrors(): Promise<void> {
    const { home, tab, dice } = this;
    const [before, position] = [tab.rows(), await lastPosition(home.library.store)];
    this.counts.errorTexts += this.enter(handled(before, pasteErrors, dice));
    await this.sync();
    this.expect(position === (await lastPosition(home.library.store)), 'Error text reached the library.');
    if (!(await resetInvalidCells(home.library, OWNER, 'all').catch(unlessGoogleFailed))) await this.sync();
    this.expect(sameData(before, tab.rows()), 'Error text stays after a reset.');
  }

  private async editInApp(): Promise<void> {
    const { dice, tab } = this;
    const rows = dice.shuffled(tab.rows().slice(1));
    for (const [key] of rows.slice(0, 3 + dice.below(3))) {
      const others = [{}, { genre: dice.pick(GENRES) }, { comment: phrase(dice, 2) }];
      await this.home.edit(String(key), {
        [dice.pick(['title', 'artist'])]: phrase(dice, 4),
        ...dice.pick(others),
      });
    }
    await this.sync();
  }

  /** Makes the tab hold these cells. Gives how many changed. */
  private enter(wanted: Grid): number {
    const now = this.tab.rows();
    let changed = 0;
    for (let row = 0; row < Math.max(now.length, wanted.length); row++) {
      for (let column = 0; column < (now[0]?.length ?? 0); column++) {
        const [was = '', value = ''] = [now[row]?.[column], wanted[row]?.[column]];
        if (was === value) continue;
        this.tab.set([row + 1, column + 1], [[value]]);
        this.story.push(`  ${row + 1},${column + 1}: ${was} -> ${value}`);
        changed++;
      }
    }
    return changed;
  }

  /** Syncs until one gets through. */
  private async sync(mode: 'sync' | 'push' = 'sync'): Promise<SyncResult> {
    return (await this.home.sync({ mode }).catch(unlessGoogleFailed)) ?? this.sync(mode);
  }

  private async library(): Promise<Record<string, Record<string, unknown>>> {
    const fields = [
      'title',
      'artist',
      'album',
      'albumArtist',
      'trackNumber',
      'year',
      'durationMs',
      'genre',
      'comment',
    ] as const;
    const tracks = await this.home.tracks();
    return Object.fromEntries(
      tracks.map((track) => [
        track.driveId ?? '',
        Object.fromEntries(fields.map((field) => [field, track[field]])),
      ]),
    );
  }

  private async expectAgreement(name: string, wanted: Grid): Promise<void> {
    const library = await this.library();
    for (const [field, column] of trackHeader(wanted)?.fields ?? []) {
      const isTaken = (row: Grid[number]): boolean =>
        !row[column] || String(library[String(row[ID])]?.[field]) === String(row[column]).trim();
      this.expect(wanted.slice(1).every(isTaken), `The ${field} of "${name}" did not reach the library.`);
    }
  }

  private expect(holds: boolean, otherwise: string): void {
    if (!holds) this.broken.push(otherwise);
  }
}

function unlessGoogleFailed(error: unknown): null {
  if (error instanceof GoogleError) return null;
  throw error;
}

/** Whether every value of `cells` is still in its place. */
function keeps(grid: Grid, cells: Grid): boolean {
  return cells.every((row, at) =>
    row.every((cell, column) => cell === '' || plainText(grid[at]?.[column] ?? '') === plainText(cell)),
  );
}

function rowsById(grid: Grid, fieldsOnly: boolean): Record<string, unknown> {
  const columns = [...(trackHeader(grid)?.fields.values() ?? [])];
  const byId = groupBy(
    grid.filter((row) => row.length > 0 && !(fieldsOnly && row[ID] === '')),
    (row) => String(row[ID]),
  );
  return Object.fromEntries(
    [...byId].map(([id, rows]) => [id, fieldsOnly ? columns.map((column) => rows[0]?.[column] ?? '') : rows]),
  );
}
