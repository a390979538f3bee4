import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, groupBy, isHiddenName, pairMoves, sameData, unique } from '@ledgerline/domain';
import type { KnownFile, LocalSource, Vacancy } from '@ledgerline/domain';
import { diskPathOf } from '@ledgerline/media';
import { knownFilesByFingerprint, loadTracks, type Store } from '@ledgerline/store';
import type { FoundFile, Identities, ReadFile, Sighting, Survey } from '../driver/source-reader';
import type { AwaitedFiles } from './awaited-files';
import { NewTrackIds } from './new-track-ids';

const NO_HOLDERS: readonly KnownFile[] = [];

/**
 * A local track follows its audio. A file that could continue another track is held until every file is
 * read, so that a move is recorded as a move and never as an addition that is merged later. A file that
 * continues none may be the one that an imported song is waiting for.
 */
export class LocalIdentities implements Identities {
  private readonly newIds: NewTrackIds;
  private readonly held: ReadFile[] = [];
  /** Tracks whose file is proven to have left its place, by id. */
  private readonly vacant = new Map<string, KnownFile>();
  private readonly vacantInodes: ReadonlySet<string | null>;
  /** The tracks that had each fingerprint before this scan. */
  private readonly holders = new Map<string, readonly KnownFile[]>();

  constructor(
    private readonly store: Store,
    private readonly sources: readonly LocalSource[],
    private readonly surveys: readonly Survey[],
    private readonly awaited: AwaitedFiles,
  ) {
    this.newIds = new NewTrackIds(store);
    const gone = surveys.flatMap((survey) => survey.absence.gone);
    for (const known of gone) this.vacate(known);
    this.vacantInodes = new Set(gone.map((known) => known.inode));
    if (surveys.some((survey) => survey.fresh.length > 0))
      for (const trackId of this.listedTrackIds()) awaited.reserve(trackId);
  }

  claim(found: readonly FoundFile[]): Promise<FoundFile[]> {
    return Promise.resolve([...found]);
  }

  async identify(files: readonly ReadFile[]): Promise<Sighting[]> {
    const sightings: Sighting[] = [];
    const changed = files.filter((one) => !isSameFile(one));
    await this.lookUp(changed.map((one) => one.content.fingerprint));
    await this.newIds.prepare(changed);
    for (const one of files) {
      const { file, content, known } = one;
      if (known?.fingerprint ? !isSameFile(one) : this.mayContinueTrack(one)) {
        this.held.push(one);
        if (known) this.vacate(known);
        continue;
      }
      const trackId = known?.trackId ?? this.awaited.takeAt(file.place);
      if (trackId === undefined && this.awaited.resembles(one)) this.held.push(one);
      else sightings.push({ trackId: trackId ?? this.newIds.take(one), file, content });
    }
    return sightings;
  }

  async settle(): ReturnType<Identities['settle']> {
    if (this.held.length === 0) return { sightings: [], displaced: [] };
    const files = this.held.map((one) => ({ ...one, place: one.file.place, inode: one.file.inode }));
    const pairs = pairMoves(files, await this.vacancies());
    const trackIds = files.map((one) => pairs.get(one)?.trackId ?? this.awaitedAtPlaceOf(one));
    const alike = this.awaited.takeAlike(files.filter((one, index) => !trackIds[index] && !one.known));
    const sightings = files.map((one, index) => ({
      trackId: trackIds[index] ?? alike.get(one) ?? this.newIds.take(one),
      file: one.file,
      content: one.content,
    }));
    return { sightings, displaced: this.held.flatMap((one) => one.known ?? []) };
  }

  private awaitedAtPlaceOf({ file, known }: ReadFile): string | undefined {
    return known?.fingerprint === null ? known.trackId : this.awaited.takeAt(file.place);
  }

  private mayContinueTrack({ file, content }: ReadFile): boolean {
    const holders = this.holders.get(content.fingerprint) ?? [];
    return holders.length > 0 || this.vacantInodes.has(file.inode ?? '');
  }

  private listedTrackIds(): string[] {
    return this.surveys.flatMap((survey) => survey.matched.map((match) => match.known.trackId));
  }

  private vacate(known: KnownFile): void {
    this.vacant.set(known.trackId, known);
  }

  private async lookUp(fingerprints: readonly string[]): Promise<void> {
    const unseen = unique(fingerprints).filter((fingerprint) => !this.holders.has(fingerprint));
    if (unseen.length === 0) return;
    const local = (await knownFilesByFingerprint(this.store, unseen)).filter(({ place }) =>
      this.sources.some(({ id }) => id === place.sourceId),
    );
    const found = groupBy(local, (known) => known.fingerprint);
    for (const fingerprint of unseen) this.holders.set(fingerprint, found.get(fingerprint) ?? NO_HOLDERS);
  }

  private async vacancies(): Promise<Vacancy[]> {
    const listed = new Set(this.listedTrackIds());
    const heldInodes = new Set(this.held.map((one) => one.file.inode));
    for (const known of [...this.holders.values()].flat()) {
      if (listed.has(known.trackId) || this.vacant.has(known.trackId)) continue;
      if (known.status === 'missing' || (await this.hasVanished(known, heldInodes.has(known.inode ?? ''))))
        this.vacate(known);
    }
    const tracks = await loadTracks(this.store, [...this.vacant.keys()]);
    return [...this.vacant.values()].flatMap(({ trackId, inode }) => {
      const track = tracks.get(trackId);
      if (!track?.content) return [];
      const { place, content, status, trashed, mergedInto } = track;
      // Its song has gone on without it. A file elsewhere that it took would be hidden, though nobody chose that.
      if (mergedInto && status === 'missing' && !this.held.some(({ file }) => sameData(file.place, place)))
        return [];
      return [
        {
          trackId,
          place,
          content,
          inode: inode ?? undefined,
          standing: trashed ? 'trashed' : status,
          unique: this.holders.get(content.fingerprint)?.length === 1,
        },
      ];
    });
  }

  /**
   * For a track outside what was listed. On a disk that looks unmounted nothing counts as vanished,
   * unless a file with its inode has been found elsewhere.
   */
  private async hasVanished({ place }: KnownFile, fileTurnedUp: boolean): Promise<boolean> {
    const root = this.sources.find((source) => source.id === place.sourceId)?.root;
    if (root === undefined) return false;
    const isGone = await stat(diskPathOf(root, place)).then(
      () => false,
      (error: unknown) => codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR',
    );
    if (!isGone || fileTurnedUp) return isGone;
    const names = await readdir(join(root, place.mount ?? '')).catch(() => []);
    return names.some((name) => !isHiddenName(name));
  }
}

function isSameFile({ file, content, known }: ReadFile): boolean {
  return known?.fingerprint === content.fingerprint && known.inode === file.inode;
}
