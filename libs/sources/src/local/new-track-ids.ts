import { derivedId, folderOf, newId, trackStream } from '@ledgerline/domain';
import { streamVersions, type Database } from '@ledgerline/store';
import type { ReadFile } from '../driver/source-reader';

const DIGITS_PER_FOLDER = 3;

/**
 * Every installation derives the same id from a file's audio and its path under the source, so the file finds its
 * row in the Sheet. The ids of a folder and of its neighbours begin alike, so that a commit changes a few pages of
 * each index, and not one for each track.
 */
export class NewTrackIds {
  private readonly starts = new Map<string, string>();
  private readonly given = new Set<string>();
  private readonly free = new WeakMap<ReadFile['file'], string>();

  constructor(private readonly db: Database) {}

  /** Finds out which of these files can have their derived id: one that no track has ever had. */
  async prepare(files: readonly ReadFile[]): Promise<void> {
    if (files.length === 0) return;
    const wanted = files.map(({ file, content }) => {
      const path = file.place.path.normalize('NFC');
      return { file, id: this.idIn(path, derivedId('local-track', path, content.fingerprint)) };
    });
    const used = await streamVersions(
      this.db,
      wanted.map(({ id }) => trackStream(id)),
    );
    for (const { file, id } of wanted) if (!used.has(trackStream(id))) this.free.set(file, id);
  }

  /** The file's derived id, or a random one if that is taken. */
  take({ file }: ReadFile): string {
    const derived = this.free.get(file);
    if (derived === undefined || this.given.has(derived)) return this.idIn(file.place.path, newId());
    this.given.add(derived);
    return derived;
  }

  private idIn(path: string, digits: string): string {
    const folder = folderOf(path);
    const start =
      this.starts.get(folder) ??
      [folderOf(folder), folder].map((one) => derivedId(one).slice(0, DIGITS_PER_FOLDER)).join('');
    this.starts.set(folder, start);
    return start + digits.slice(start.length);
  }
}
