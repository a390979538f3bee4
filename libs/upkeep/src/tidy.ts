import {
  actorOf,
  chunks,
  counted,
  decideEdit,
  derivedId,
  folderOf,
  groupBy,
  newBatch,
  notFound,
  pendingRepairs,
  quoted,
  unique,
} from '@ledgerline/domain';
import type { AllowedSources, Metadata, TextField } from '@ledgerline/domain';
import { changeTracks, forEditors } from '@ledgerline/library';
import { codePageTitle } from '@ledgerline/media';
import { allowedSourceIds, loadSources, settleTextProposals, tracksWithProposals } from '@ledgerline/store';
import type { Database, ProposalState } from '@ledgerline/store';

export const PROPOSAL_KINDS = ['code-page'] as const;

export interface ProposedChange {
  trackId: string;
  field: TextField;
  from: string;
  to: string;
}

/** Changes that belong together, and that wait for a person. Its id changes when they do. */
export interface Proposal {
  id: string;
  kind: (typeof PROPOSAL_KINDS)[number];
  summary: string;
  changes: ProposedChange[];
}

export interface TidyOutcome {
  /** How many tracks. */
  changed: number;
  /** What `undo` takes; null when no track changed. */
  batch: string | null;
}

const TRACKS_PER_COMMIT = 128;
/** The dashboard asks every few seconds, and needs to know only that there are some. */
const TRACKS_COUNTED = 300;

/** One for each folder and code page. */
async function proposalsIn(
  db: Database,
  states: readonly ProposalState[],
  allowed: AllowedSources,
  mostTracks?: number,
): Promise<Proposal[]> {
  const sources = await loadSources(db);
  const found = (await tracksWithProposals(db, states, allowed, mostTracks)).flatMap(({ track, repairs }) =>
    pendingRepairs(track, repairs).map((repair) => ({ track, repair })),
  );
  const groups = groupBy(
    found,
    ({ track: { place }, repair }) => `${repair.encoding} ${place.sourceId}/${folderOf(place.path)}`,
  );
  return [...groups.values()].flatMap((group) => {
    if (!group[0]) return [];
    const [{ place }, { encoding }] = [group[0].track, group[0].repair];
    const source = sources.find(({ id }) => id === place.sourceId);
    const folder = [source?.name, folderOf(place.path)].filter(Boolean).join('/');
    const changes = group.map(({ track, repair: { field, from, to } }) => ({
      trackId: track.id,
      field,
      from,
      to,
    }));
    const tracks = counted(unique(changes.map(({ trackId }) => trackId)).length, 'track');
    return {
      id: derivedId(JSON.stringify(changes)),
      kind: 'code-page',
      summary: `Read the tags of ${tracks} in ${folder} as ${codePageTitle(encoding)}`,
      changes,
    };
  });
}

export async function hasOpenProposals(db: Database): Promise<boolean> {
  return (await proposalsIn(db, ['open'], null, TRACKS_COUNTED)).length > 0;
}

export const listProposals = forEditors(async ({ store }, caller) =>
  proposalsIn(store, ['open', 'applied'], await allowedSourceIds(store, caller.id)),
);

function changesOf(proposals: readonly Proposal[], ids: readonly string[]): ProposedChange[] {
  return unique(ids).flatMap((id) => {
    const proposal = proposals.find((one) => one.id === id);
    if (proposal) return proposal.changes;
    throw notFound(
      `There is no proposal ${quoted(id)}. It is settled, or its tracks have changed.`,
      '"ledgerline tidy" shows the proposals.',
    );
  });
}

/** Makes the changes as edits, in one batch. */
export const applyProposals = forEditors(
  async (library, caller, ids: readonly string[]): Promise<TidyOutcome> => {
    const byTrack = groupBy(changesOf(await listProposals(library, caller), ids), ({ trackId }) => trackId);
    const origin = newBatch(actorOf(caller));
    let changed = 0;
    for (const trackIds of chunks([...byTrack.keys()], TRACKS_PER_COMMIT)) {
      changed += await library.store.write(async (tx) => {
        const events = await changeTracks(tx, origin, trackIds, (track, id) => {
          if (!track) return [];
          const edit: Partial<Metadata> = {};
          for (const { field, to } of pendingRepairs(track, byTrack.get(id) ?? [])) edit[field] = to;
          return decideEdit(track, edit);
        });
        await settleTextProposals(tx, trackIds, 'applied');
        return events.length;
      });
    }
    return { changed, batch: changed > 0 ? origin.batch : null };
  },
);

/** The tracks keep their text, and no scan repairs it or asks again while their tags stay as they are. */
export const dismissProposals = forEditors(
  async (library, caller, ids: readonly string[]): Promise<TidyOutcome> => {
    const trackIds = changesOf(await listProposals(library, caller), ids).map(({ trackId }) => trackId);
    await library.store.write((tx) => settleTextProposals(tx, unique(trackIds), 'dismissed'));
    return { changed: 0, batch: null };
  },
);
