import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Track } from '@ledgerline/library';
import { pause } from '@ledgerline/queue';
import { Dice, makeAudio, tempFolder, type StandInTab } from '@ledgerline/testing';
import type { Installation } from './installation.fixture';

export const SONG_SECONDS = 0.5;
const FIRST_SONGS = 6;
/** Keeps a slow machine from falling ever further behind. */
const MOST_UNSCANNED = 4;

/** Each field has one writer, so that its right value is known. The Sheet's person has the comment. */
export const CLIENT_FIELDS = ['title', 'artist'] as const;

export interface Song {
  seed: number;
  /** Never edited, so it names the song in the library, in the Sheet and on the device. */
  album: string;
  format: 'mp3' | 'flac';
  /** A local file's path, or a Drive file's id. */
  place: string;
  isLocal: boolean;
  /** What each field may hold: the last acknowledged value, and any since whose fate its client never heard. */
  mayHold: Record<(typeof CLIENT_FIELDS)[number] | 'comment', (string | null)[]>;
  acknowledged: string[];
}

export interface Refusal {
  request: string;
  status: number;
  detail: string;
}

/** What people do all through a soak, and the record of it. */
export class Traffic {
  readonly songs = new Map<string, Song>();
  readonly refusals: Refusal[] = [];
  readonly counts = { acknowledged: 0, unanswered: 0, typed: 0, sorts: 0, renames: 0 };
  private readonly music = tempFolder();
  private readonly dice: Dice;
  private driveFolder = '';
  private spreadsheetId = '';
  private tracks: Track[] = [];
  private values = 0;
  private stopping = new AbortController();
  private loops: Promise<void>[] = [];

  constructor(
    private readonly home: Installation,
    seed: number,
  ) {
    this.dice = new Dice(`traffic ${seed}`);
  }

  async furnish(): Promise<void> {
    const { home } = this;
    this.driveFolder = home.google.drive.addFolder('Family Music');
    while (this.songs.size < FIRST_SONGS) this.addSong();
    const settings = { 'sheet.includeLocal': true, 'sheet.pollSeconds': 1, 'drive.pollSeconds': 1 };
    for (const [key, value] of Object.entries(settings))
      await home.call('PUT', `/api/config/${key}`, { value });
    for (const address of [this.music, `drive:${this.driveFolder}`])
      await home.call('POST', '/api/sources', { address });
    this.spreadsheetId = (await home.call<{ spreadsheetId: string }>('POST', '/api/sheet')).spreadsheetId;
    const device = { name: 'car', path: home.device, profile: 'mp3', pattern: '%at/%tt', auto: true };
    await home.call('POST', '/api/devices', device);
  }

  start(): void {
    this.stopping = new AbortController();
    this.loops = [
      ...CLIENT_FIELDS.map((field) => this.every(200, () => this.edit(field))),
      this.every(500, () => this.useSheet()),
      this.every(1000, () => this.changeFiles()),
      this.every(2000, () => this.readTracks().catch(() => undefined)),
      // Syncs by hand contend with the workers' own.
      this.every(2000, () => this.request('POST', '/api/sheet/sync', {})),
    ];
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.loops);
  }

  async readTracks(): Promise<Track[]> {
    const tracks: Track[] = [];
    for (let cursor: string | null = ''; cursor !== null;) {
      const path: string = `/api/tracks?all=true&limit=200${cursor && `&cursor=${encodeURIComponent(cursor)}`}`;
      const page = await this.home.call<{ items: Track[]; nextCursor: string | null }>('GET', path);
      tracks.push(...page.items);
      cursor = page.nextCursor;
    }
    return (this.tracks = tracks);
  }

  trackTabs(): StandInTab[] {
    const tabs = this.home.google.sheets.get(this.spreadsheetId).tabs();
    return tabs.filter((tab) => tab.rows()[0]?.includes('album'));
  }

  private async every(meanMs: number, act: () => unknown): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      await act();
      await pause(this.dice.below(2 * meanMs), signal);
    }
  }

  private changeFiles(): void {
    if (this.songs.size - this.tracks.length >= MOST_UNSCANNED) return;
    if (this.dice.chance(0.7)) this.addSong();
    else this.renameFile();
  }

  private addSong(): void {
    const seed = this.songs.size + 1;
    const tags = { album: `Album ${seed}`, title: 'Untitled', artist: 'Band' };
    // The device takes MP3, so a FLAC file needs ffmpeg.
    const [format, isLocal] = [seed % 5 === 0 ? 'flac' : 'mp3', seed % 2 === 0] as const;
    const [name, content] = [`${seed}.${format}`, makeAudio({ format, tags, seed, seconds: SONG_SECONDS })];
    const place = isLocal
      ? join(this.music, name)
      : this.home.google.drive.addFile(name, this.driveFolder, content);
    if (isLocal) writeFileSync(place, content);
    const mayHold = { title: [tags.title], artist: [tags.artist], comment: [null] };
    this.songs.set(tags.album, {
      seed,
      album: tags.album,
      format,
      place,
      isLocal,
      mayHold,
      acknowledged: [],
    });
  }

  private renameFile(): void {
    const song = this.dice.pick([...this.songs.values()]);
    const name = `${song.seed} (${++this.counts.renames}).${song.format}`;
    if (song.isLocal) renameSync(song.place, (song.place = join(this.music, name)));
    else this.home.google.drive.rename(song.place, name);
  }

  private async edit(field: (typeof CLIENT_FIELDS)[number]): Promise<void> {
    const { id, album } = this.dice.pick(this.tracks);
    const song = this.songs.get(album ?? '');
    if (!song) return;
    const value = `${field} ${++this.values}`;
    song.mayHold[field].push(value);
    if (!(await this.request('PATCH', `/api/tracks/${id}`, { [field]: value }))) return;
    song.mayHold[field] = [value];
    song.acknowledged.push(value);
    this.counts.acknowledged++;
  }

  private useSheet(): void {
    const tab = this.dice.pick(this.trackTabs());
    const [header = [], ...rows] = tab.rows();
    if (this.dice.chance(0.1)) {
      this.counts.sorts++;
      return tab.sortRows(header.indexOf('title') + 1, { descending: this.dice.chance(0.5) });
    }
    const at = this.dice.below(rows.length);
    const song = this.songs.get(String(rows[at]?.[header.indexOf('album')]));
    if (!song) return;
    const value = `comment ${++this.counts.typed}`;
    tab.type([at + 2, header.indexOf('comment') + 1], value);
    song.mayHold.comment = [value];
  }

  /** Whether the request was acknowledged. */
  private async request(method: string, path: string, body: unknown): Promise<boolean> {
    const { home } = this;
    if (home.urls.length === 0) return false;
    const [url, request] = [this.dice.pick(home.urls), `${method} ${path}`];
    try {
      const { status, body: answer } = await home.ask(url, method, path, body);
      if (status < 300) return true;
      this.refusals.push({ request, status, detail: (answer as { detail: string }).detail });
    } catch (error) {
      if (error instanceof DOMException) this.refusals.push({ request, status: 0, detail: 'It hung.' });
      else this.counts.unanswered++;
    }
    return false;
  }
}
