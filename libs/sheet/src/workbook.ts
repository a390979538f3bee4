import {
  adoptTabs,
  derivedTabId,
  driveSourceId,
  findIndexTab,
  INDEX_OWNER,
  indexHeader,
  isEmptyTab,
  keyedRows,
  listedFolders,
  localIdOf,
  localSourcesOf,
  sameTitle,
  sourceStream,
  trackHeader,
  usualTitle,
} from '@ledgerline/domain';
import type { DriveSource, Source, Tab } from '@ledgerline/domain';
import { driveSource } from '@ledgerline/sources';
import { loadSources, someTrackIdsOfSource, streamVersions, trackStatuses } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { readState, type TabIds } from './sheet-state';
import type { TabInfo } from './spreadsheet';
import type { SyncContext } from './sync-context';

/** How many rows of a tab are shown to Drive to learn whose tab it is. */
const SAMPLE_ROWS = 5;

/** One reading of the spreadsheet, with each tab matched to what it stands for. */
export interface Workbook {
  index: Tab | undefined;
  /** The sources that belong on the Sheet, and among them those that only the index has so far. */
  sources: Source[];
  newSources: DriveSource[];
  /** The Drive folders that the index lacks. */
  unlisted: DriveSource[];
  tabOf: Map<string, Tab>;
  /** Every tab that was read, by id. */
  tabs: Map<number, Tab>;
  tabIds: TabIds;
}

/** Reads the tabs that are known by id. People's own are opened only while some folder has no tab. */
export async function readWorkbook(
  context: SyncContext,
  infos: readonly TabInfo[],
  alsoWanted: readonly number[],
): Promise<Workbook> {
  const { store, spreadsheet, includeLocal, rules } = context;
  const remembered = (await readState(store, 'sheet.tabs')) ?? {};
  const allSources = await loadSources(store);
  const knownId = (owner: string): number | undefined =>
    [remembered[owner], derivedTabId(owner)].find((id) => infos.some((info) => info.id === id));

  const tabs = new Map<number, Tab>();
  const read = async (ids: readonly (number | undefined)[]): Promise<void> => {
    const unread = infos.filter((info) => ids.includes(info.id) && !tabs.has(info.id));
    for (const tab of await spreadsheet.read(unread)) tabs.set(tab.id, tab);
  };
  const claimed = new Set(
    [INDEX_OWNER, ...Object.keys(remembered), ...allSources.map(({ id }) => id)].map(knownId),
  );
  const unclaimed = async (): Promise<Tab[]> => {
    await read(infos.map((info) => info.id).filter((id) => !claimed.has(id)));
    return [...tabs.values()].filter((tab) => !claimed.has(tab.id));
  };

  const ownSources: Source[] = [];
  for (const source of allSources) {
    // A local folder gets no tab before it has a track, which may show that it has one already.
    const isReady = async (): Promise<boolean> =>
      knownId(source.id) !== undefined || (await someTrackIdsOfSource(store, source.id, 1)).length > 0;
    if (source.kind === 'drive' || (includeLocal && (await isReady()))) ownSources.push(source);
  }
  await read([knownId(INDEX_OWNER), ...ownSources.map((source) => knownId(source.id)), ...alsoWanted]);
  const index = tabs.get(knownId(INDEX_OWNER) ?? -1) ?? findIndexTab(await unclaimed());
  claimed.add(index?.id);

  const { listedIds, listedOnly } = await readIndex(context, index, infos);
  const candidates = [...ownSources, ...listedOnly];
  for (const source of listedOnly) claimed.add(knownId(source.id));
  await read(listedOnly.map((source) => knownId(source.id)));

  const tabOf = new Map<string, Tab>();
  const assign = (sourceId: string, tab: Tab | undefined): void => {
    if (!tab) return;
    tabOf.set(sourceId, tab);
    claimed.add(tab.id);
  };
  const homeless = (): Source[] => candidates.filter(({ id, kind }) => kind === 'drive' && !tabOf.has(id));
  for (const { id } of candidates) assign(id, tabs.get(knownId(id) ?? -1));
  if (homeless().length > 0) {
    for (const [sourceId, tab] of adoptTabs(homeless(), await unclaimed())) assign(sourceId, tab);
    // A folder that another program listed has a tab somewhere, which a person may have renamed.
    const seekers = homeless().filter(({ id }) => listedIds.has(id) && remembered[id] === undefined);
    for (const tab of seekers.length > 0 ? await unclaimed() : []) {
      const owner = await ownerByContents(context, tab, candidates);
      if (seekers.some(({ id }) => id === owner) && owner && !tabOf.has(owner)) assign(owner, tab);
    }
  }

  for (const { id } of localSourcesOf(ownSources).filter((source) => !tabOf.has(source.id)))
    assign(id, await tabWithRowsOf(store, id, await unclaimed()));
  const newSources = rules.mode === 'push' ? [] : listedOnly;
  const found = [...tabOf].map(([sourceId, tab]): [string, number] => [sourceId, tab.id]);
  return {
    index,
    sources: [...ownSources, ...newSources],
    newSources,
    unlisted: ownSources.filter((source) => source.kind === 'drive').filter(({ id }) => !listedIds.has(id)),
    tabOf,
    tabs,
    tabIds: { ...remembered, ...Object.fromEntries(found), ...(index && { [INDEX_OWNER]: index.id }) },
  };
}

async function readIndex(
  { store, lookup, report }: SyncContext,
  index: Tab | undefined,
  infos: readonly TabInfo[],
): Promise<{ listedIds: Set<string>; listedOnly: DriveSource[] }> {
  const listedIds = new Set<string>();
  const listedOnly: DriveSource[] = [];
  const header = index && indexHeader(index.grid);
  if (index && !header && !isEmptyTab(index)) {
    report.problem(
      'tab',
      index.title,
      null,
      'it was passed over, as it lacks the headers drive_id and name. Put them back.',
    );
  }
  const folders = index && header ? listedFolders(index.grid, header) : [];
  // A source that was removed here stays listed for other installations, and must not come back.
  const everAdded = await streamVersions(
    store,
    folders.map((folder) => sourceStream(driveSourceId(folder.id))),
  );
  for (const { id: folderId, name, resourceKey } of folders) {
    const id = driveSourceId(folderId);
    if (listedIds.has(id)) continue;
    listedIds.add(id);
    if (everAdded.has(sourceStream(id))) continue;
    // A row with no tab of its own was typed, and may be a note or a mistyped id, so Drive must know it.
    const hasTab =
      !!name && infos.some((tab) => tab.id === derivedTabId(id) || sameTitle(tab.title, usualTitle(name)));
    const folderName = hasTab ? name : await lookup.folderName(folderId, resourceKey);
    if (folderName !== null) listedOnly.push(driveSource(folderId, name ?? folderName, resourceKey));
    else if (index)
      report.problem('folder', index.title, null, `Drive shows no folder ${folderId}. Check the id.`);
  }
  return { listedIds, listedOnly };
}

/** The source that holds the files of a tab's first rows, if they all lie in one. */
async function ownerByContents(
  { lookup }: SyncContext,
  tab: Tab,
  sources: readonly Source[],
): Promise<string | undefined> {
  const header = trackHeader(tab.grid);
  if (!header?.fields.has('title') || !header.fields.has('trackNumber')) return undefined;
  const keys = keyedRows(tab.grid, header)
    .slice(0, SAMPLE_ROWS)
    .map((row) => row.key);
  const answers = await lookup.askAbout(keys, sources);
  const owners = new Set(
    [...answers.values()].flatMap((answer) => (answer.kind === 'exists' ? (answer.sourceId ?? []) : [])),
  );
  return owners.size === 1 ? [...owners][0] : undefined;
}

/** The tab that another installation made for the same local folder: its rows name the source's tracks. */
async function tabWithRowsOf(db: Database, sourceId: string, tabs: readonly Tab[]): Promise<Tab | undefined> {
  let [best, most]: [Tab | undefined, number] = [undefined, 0];
  for (const tab of tabs) {
    const header = trackHeader(tab.grid);
    const ids = header ? keyedRows(tab.grid, header).flatMap(({ key }) => localIdOf(key) ?? []) : [];
    const { size } = await trackStatuses(db, ids, [sourceId]);
    if (size > most) [best, most] = [tab, size];
  }
  return best;
}
