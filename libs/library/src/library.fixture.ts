import { messageWithHint, OWNER_ID, type Caller, type ScanCounts } from '@ledgerline/domain';
import { scanNow, type ScanNowOptions } from '@ledgerline/sources';
import { tempFolder } from '@ledgerline/testing';
import { readConfig, type Environment } from './config/config';
import { openLibrary, type Library } from './library';
import { editTrack } from './tracks/edit-track';
import { findTracks } from './tracks/find-tracks';
import type { TrackFilter } from './tracks/track-filter';
import type { Track } from './tracks/track-view';

export const OWNER: Caller = { id: OWNER_ID, name: 'owner', role: 'admin' };

export function listener(id: string): Caller {
  return { id, name: id, role: 'listener' };
}

/** An empty library, with the use cases that most tests need in short form. */
export class TestLibrary {
  /** Why the last scan fell short, if it did. */
  shortfall = '';

  private constructor(readonly library: Library) {}

  static async open(env: Environment = {}): Promise<TestLibrary> {
    return new TestLibrary(await openLibrary(readConfig({ LEDGERLINE_DATA: tempFolder(), ...env })));
  }

  /** Gives only the counts that are not zero. */
  async scan(addresses: string[] = [], options: ScanNowOptions = {}): Promise<Partial<ScanCounts>> {
    const { counts, shortfalls } = await scanNow(this.library, OWNER, addresses, options);
    this.shortfall = shortfalls.map(messageWithHint).join(' ');
    return Object.fromEntries(Object.entries(counts).filter(([, count]) => count !== 0));
  }

  async find(filter: TrackFilter = {}, caller: Caller = OWNER): Promise<Track[]> {
    return (await findTracks(this.library, caller, filter, 10_000)).items;
  }

  async titles(filter: TrackFilter = {}): Promise<(string | null)[]> {
    return (await this.find({ sort: 'title', ...filter })).map((track) => track.title);
  }

  /** The one track with this title, missing or not. */
  async titled(title: string): Promise<Track> {
    const [track, ...others] = (await this.find({ includeMissing: true })).filter(
      (one) => one.title === title,
    );
    if (!track || others.length > 0) throw new Error(`Not exactly one track is titled ${title}.`);
    return track;
  }

  async edit(title: string, fields: Record<string, unknown>): Promise<Track> {
    return (await editTrack(this.library, OWNER, (await this.titled(title)).id, fields)).track;
  }
}
