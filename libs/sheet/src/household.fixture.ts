import {
  actorOf,
  chunks,
  driveTrackId,
  headerName,
  newBatch,
  DRIVE_PLAYER_HEADER,
  trackStream,
} from '@ledgerline/domain';
import type { CellValue, FileTags, Recorded } from '@ledgerline/domain';
import { editTrack, findTracks, getTrack, openLibrary, readConfig } from '@ledgerline/library';
import type { Environment, Library, Track } from '@ledgerline/library';
import { driveSource, recordSource, scanNow } from '@ledgerline/sources';
import { appendEvents, eventsAfter } from '@ledgerline/store';
import { makeAudio, tempFolder } from '@ledgerline/testing';
import type { GoogleStandIn, StandInSpreadsheet, StandInTab } from '@ledgerline/testing';
import { OWNER } from '../../library/src/library.fixture';
import { createSheet, linkSheet } from './link-sheet';
import type { SyncResult } from './sync-report';
import { syncSheet, type SyncOptions } from './sync-sheet';

export const AUDIO = makeAudio({ seconds: 0.1 });

/** One installation that is signed in to the stand-in. Tracks are named by their Drive ids. */
export class Household {
  sheet!: StandInSpreadsheet;

  private constructor(
    public library: Library,
    readonly google: GoogleStandIn,
    readonly env: Environment,
  ) {}

  static async open(google: GoogleStandIn, variables: Environment = {}): Promise<Household> {
    const env = { LEDGERLINE_DATA: tempFolder(), ...google.env, ...variables };
    return new Household(await openLibrary(readConfig(env)), google, env);
  }

  async restart(): Promise<void> {
    await this.library.close();
    this.library = await openLibrary(readConfig(this.env));
  }

  /** Makes a Drive folder that is a source, with files that a scan found to have these tags. */
  async addFolder(name: string, tracks: Readonly<Record<string, FileTags>> = {}): Promise<string> {
    const folderId = this.google.drive.addFolder(name);
    await this.library.store.write((tx) =>
      recordSource(tx, newBatch(actorOf(OWNER)), driveSource(folderId, name)),
    );
    await this.addTracks(folderId, tracks);
    return folderId;
  }

  async addTracks(folderId: string, tracks: Readonly<Record<string, FileTags>>): Promise<void> {
    const { drive } = this.google;
    const changes = Object.entries(tracks).map(([driveId, tags]) => {
      const place = { sourceId: driveSource(folderId, '').id, path: `${driveId}.mp3`, driveId };
      if (!drive.find(driveId)) drive.addFile(place.path, folderId, AUDIO, { id: driveId });
      const data = {
        place,
        content: { size: AUDIO.length, fingerprint: driveId, tags, audio: {} },
        guesses: {},
      };
      return {
        stream: trackStream(driveTrackId(driveId)),
        expectedVersion: 0,
        events: [{ type: 'TrackAdded' as const, data }],
      };
    });
    for (const some of chunks(changes, 1000)) {
      await this.library.store.write((tx) => appendEvents(tx, newBatch('scanner'), some));
    }
  }

  async create(): Promise<void> {
    this.sheet = this.google.sheets.get((await createSheet(this.library, OWNER)).spreadsheetId);
  }

  /** Gives what was pulled. */
  async link(sheet: StandInSpreadsheet): Promise<SyncResult | null> {
    this.sheet = sheet;
    return (await linkSheet(this.library, OWNER, sheet.url)).pulled;
  }

  sync(options: SyncOptions = {}): Promise<SyncResult> {
    return syncSheet(this.library, OWNER, options);
  }

  /** Syncs, and gives only the counts that are not zero. */
  async changes(options: SyncOptions = {}): Promise<Record<string, unknown>> {
    return Object.fromEntries(
      Object.entries(await this.sync(options)).filter(([, value]) => typeof value === 'number' && value > 0),
    );
  }

  /** Whether a sync now sends no write and appends no event. */
  async isAtRest(): Promise<boolean> {
    const activity = async (): Promise<string> =>
      `${this.google.requests.count((request) => request.service === 'sheets' && request.isWrite)} ${(await this.events()).length}`;
    const before = await activity();
    await this.sync();
    return before === (await activity());
  }

  async scan(): Promise<void> {
    await scanNow(this.library, OWNER);
  }

  async edit(driveId: string, fields: Record<string, unknown>): Promise<string | null> {
    return (await editTrack(this.library, OWNER, driveTrackId(driveId), fields)).batch;
  }

  track(driveId: string): Promise<Track> {
    return getTrack(this.library.store, driveTrackId(driveId), OWNER.id);
  }

  async tracks(): Promise<Track[]> {
    return (await findTracks(this.library, OWNER, { includeMissing: true }, 10_000)).items;
  }

  events(): Promise<Recorded[]> {
    return eventsAfter(this.library.store, 0, 1_000_000);
  }
}

/** A track's row in DrivePlayer's columns. */
export function row(id: string, cells: Readonly<Record<string, CellValue>> = {}): CellValue[] {
  return DRIVE_PLAYER_HEADER.map((header, column) => (column === 0 ? id : (cells[header] ?? '')));
}

/** A row's cells in DrivePlayer's columns, without the blanks at their end. */
export function tagsIn(cells: readonly CellValue[]): CellValue[] {
  const tags = cells.slice(0, DRIVE_PLAYER_HEADER.length);
  return tags.slice(0, tags.findLastIndex((cell) => cell !== '') + 1);
}

/** Where a person finds a track's cell, counting from 1; null if its row or its column is not there. */
export function findCell(tab: StandInTab, id: string, header: string): [row: number, column: number] | null {
  const rows = tab.rows();
  const headers = rows.find((cells) => cells.map(headerName).includes('driveid'))?.map(headerName) ?? [];
  const at = rows.findIndex((cells) => cells[headers.indexOf('driveid')] === id);
  const column = headers.indexOf(headerName(header));
  return at < 0 || column < 0 ? null : [at + 1, column + 1];
}

export function cellOf(tab: StandInTab, id: string, header: string): [row: number, column: number] {
  const cell = findCell(tab, id, header);
  if (!cell) throw new Error(`The tab ${tab.title} has no ${header} for ${id}.`);
  return cell;
}

export function valueIn(tab: StandInTab, id: string, header: string): CellValue {
  return tab.value(cellOf(tab, id, header));
}

export function typeIn(
  tab: StandInTab,
  id: string,
  header: string,
  text: CellValue,
  result?: CellValue,
): void {
  tab.type(cellOf(tab, id, header), text, result);
}
