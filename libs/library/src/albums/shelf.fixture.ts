import { decideAbsence, decideEdit, decideSighting, groupBy, newBatch } from '@ledgerline/domain';
import type { FileTags, Metadata } from '@ledgerline/domain';
import { insertUser } from '@ledgerline/store';
import type { Album, Artist, Library } from '../library';
import { listener, OWNER, TestLibrary } from '../library.fixture';
import { changeTracks } from '../tracks/change-tracks';
import { findTracks, getTrack } from '../tracks/find-tracks';
import { seedTracks, SOURCE } from '../tracks/seeded-tracks.fixture';
import { getAlbum, getArtist } from './albums';

export const CHILD = listener('child');

/** Tags by path. */
export type Files = Record<string, FileTags>;

/** The tracks of these numbers in a folder, by Rust unless the tags say otherwise. */
export function folder(name: string, numbers: number[], tags: FileTags, extension = 'mp3'): Files {
  return Object.fromEntries(
    numbers.map((trackNumber) => [
      `${name}/${trackNumber}.${extension}`,
      { title: `Song ${trackNumber}`, artist: 'Rust', trackNumber, ...tags },
    ]),
  );
}

/** A library whose tracks have no files. A track's id is its path. */
export class Shelf {
  private constructor(readonly library: Library) {}

  static async open(databaseUrl: string, files: Files = {}): Promise<Shelf> {
    const { library } = await TestLibrary.open({ DATABASE_URL: databaseUrl });
    await seedTracks(library.store, []);
    await library.store.write((tx) => insertUser(tx, CHILD, 'no password'));
    const shelf = new Shelf(library);
    await shelf.scan(files);
    return shelf;
  }

  /** As one commit of a scan, for new and retagged files. */
  scan(files: Files): Promise<string> {
    return this.change(Object.keys(files), (track, path) => {
      const content = {
        size: 1,
        fingerprint: path,
        tags: files[path] ?? {},
        audio: { codec: path.split('.').at(-1) },
      };
      return decideSighting(track, { sourceId: SOURCE.id, path }, content);
    });
  }

  edit(paths: string[], fields: Partial<Metadata>): Promise<string> {
    return this.change(paths, (track) => (track ? decideEdit(track, fields) : []));
  }

  lose(paths: string[]): Promise<string> {
    return this.change(paths, (track) => (track ? decideAbsence(track) : []));
  }

  /** Gives the batch. */
  private async change(paths: string[], decide: Parameters<typeof changeTracks>[3]): Promise<string> {
    const origin = newBatch('scanner');
    await this.library.store.write((tx) => changeTracks(tx, origin, paths, decide));
    return origin.batch;
  }

  async albumOf(path: string): Promise<Album> {
    const { albumId } = await getTrack(this.library.store, path, OWNER.id);
    return getAlbum(this.library.store, CHILD.id, albumId ?? '');
  }

  async artistOf(path: string): Promise<Artist> {
    const { artistIds } = await getTrack(this.library.store, path, OWNER.id);
    return getArtist(this.library.store, CHILD.id, artistIds[0] ?? '');
  }

  /** The paths of each album's tracks, as one text. */
  async albums(): Promise<string[]> {
    const { items } = await findTracks(this.library, OWNER, {}, 10_000);
    return [...groupBy(items, ({ albumId }) => albumId).values()]
      .map((own) => own.map(({ id }) => id).join(' '))
      .sort();
  }
}
