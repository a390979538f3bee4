import { chunks, unique } from '@ledgerline/domain';
import type { Grant } from '../oauth';
import { ANSWERS, fileNotFound } from '../server/fault-catalogue';
import { parseFieldMask, selectFields } from '../server/field-mask';
import { driveError, json, Refusal, type Answer, type StandInRequest } from '../server/messages';
import { driveIdOf, fileResource, unsharedAs, type DriveItem } from './items';
import { addPermission, listPermissions, removePermission } from './permissions';
import { parseDriveQuery } from './query';
import type { StandInDrive } from './stand-in-drive';

const PLAIN_FILE = 'kind,id,name,mimeType';
const PLAIN_LIST = `kind,nextPageToken,incompleteSearch,files(${PLAIN_FILE})`;
const PLAIN_CHANGES = `kind,nextPageToken,newStartPageToken,changes(kind,changeType,time,removed,fileId,file(${PLAIN_FILE}))`;
const PAGE_TOKEN_MS = 4 * 3_600_000;

/** Drive as the client sees it. */
export class DriveRoutes {
  /** The pages that each page token stands for. */
  private readonly listings = new Map<string, { pages: DriveItem[][]; q: string; until: number }>();

  constructor(private readonly drive: StandInDrive) {}

  answer(request: StandInRequest, grant: Grant): Answer {
    this.drive.tellOfEdits();
    switch (request.call) {
      case 'files.list':
        return masked(request, this.list(request), PLAIN_LIST);
      case 'files.get':
        return masked(request, fileResource(this.reach(request.id, request)), PLAIN_FILE);
      case 'files.download':
        return this.download(request);
      case 'files.update':
        return masked(request, fileResource(this.update(request, grant)), PLAIN_FILE);
      case 'permissions.list':
        return masked(request, { permissions: listPermissions(this.reach(request.id, request), grant) }, '*');
      case 'permissions.create':
        return masked(request, addPermission(this.reachToChange(request, grant), request.body), '*');
      case 'permissions.delete':
        return removePermission(this.reachToChange(request, grant), request.path);
      case 'changes.getStartPageToken':
        this.feedOf(request);
        return masked(request, { kind: 'drive#startPageToken', startPageToken: this.endOfFeed() }, '*');
      case 'changes.list':
        return masked(request, this.listChanges(request), PLAIN_CHANGES);
      case 'changes.watch':
        this.placeInFeed(request);
        return this.drive.channels.watch(request.body, this.feedOf(request));
      default:
        return this.drive.channels.stop(request.body);
    }
  }

  private findReachable(id: string, { query, headers }: StandInRequest): DriveItem | undefined {
    const item = this.drive.find(id);
    if (!item || unsharedAs(item) || item.lacksMembership) return undefined;
    if (driveIdOf(item) && query.get('supportsAllDrives') !== 'true') return undefined;
    const keys = String(headers['x-goog-drive-resource-keys']).split(',');
    return !item.resourceKey || keys.includes(`${item.id}/${item.resourceKey}`) ? item : undefined;
  }

  private reach(id: string, request: StandInRequest): DriveItem {
    const item = this.findReachable(id, request);
    if (!item) throw new Refusal(fileNotFound(id));
    return item;
  }

  private reachToChange(request: StandInRequest, { scopes }: Grant): DriveItem {
    const item = this.reach(request.id, request);
    if (!scopes.includes('drive') && !item.isMadeByApp) throw new Refusal(ANSWERS.notOwnFile);
    if (item.isReadOnly) throw new Refusal(ANSWERS.notAnEditor);
    return item;
  }

  /** Of a file's fields, only `trashed` can be set here. */
  private update(request: StandInRequest, grant: Grant): DriveItem {
    const item = this.reachToChange(request, grant);
    const { trashed } = (request.body ?? {}) as { trashed?: boolean };
    if (trashed === true) this.drive.trash(item.id);
    if (trashed === false) this.drive.restore(item.id);
    return item;
  }

  private list(request: StandInRequest): object {
    const { query, at } = request;
    const [token, q] = [query.get('pageToken'), query.get('q') ?? ''];
    const listing = token ? this.listings.get(token) : { pages: this.paged(request), q, until: Infinity };
    if (!listing || listing.q !== q || listing.until <= at) throw new Refusal(ANSWERS.pageTokenRefused);
    const [page = [], ...pages] = listing.pages;
    const nextPageToken = pages.length > 0 ? `~!!~page-${this.listings.size}` : undefined;
    if (nextPageToken) this.listings.set(nextPageToken, { pages, q, until: at + PAGE_TOKEN_MS });
    const { omitsParents, incompleteSearch = false } = this.drive.quirks;
    const files = page
      .map(fileResource)
      .map((file) => (omitsParents ? { ...file, parents: undefined } : file));
    return { kind: 'drive#fileList', nextPageToken, incompleteSearch, files };
  }

  private paged(request: StandInRequest): DriveItem[][] {
    const { emptyPages, overlappingPages, incompleteSearch } = this.drive.quirks;
    const found = this.search(request).filter((_, index) => !incompleteSearch || index % 2 === 1);
    return chunks(found, this.pageSize(request)).flatMap((page, index, pages) => {
      const repeated = overlappingPages ? (pages[index - 1]?.slice(-1) ?? []) : [];
      return emptyPages ? [[], [...repeated, ...page]] : [[...repeated, ...page]];
    });
  }

  private search(request: StandInRequest): DriveItem[] {
    const { query } = request;
    const { test, parents } = parseDriveQuery(query.get('q') ?? '', (id) => this.drive.find(id)?.id ?? id);
    const seesSharedDrives = ['supportsAllDrives', 'includeItemsFromAllDrives'].every(
      (flag) => query.get(flag) === 'true',
    );
    const onlyDrive = this.feedOf(request);
    if ((query.get('corpora') === 'drive') !== (onlyDrive !== undefined)) {
      throw new Refusal(driveError(400, 'badRequest', 'driveId and corpora=drive go together.'));
    }
    const candidates = parents ? this.childrenOf(unique(parents), request) : this.drive.all();
    return candidates.filter((item) => {
      const driveId = driveIdOf(item);
      const isInCorpus = driveId ? seesSharedDrives && (onlyDrive ?? driveId) === driveId : !onlyDrive;
      return item.parent && isInCorpus && !unsharedAs(item) && test(item);
    });
  }

  private childrenOf(parentIds: string[], request: StandInRequest): DriveItem[] {
    return parentIds.flatMap((id, index) => {
      if (parentIds.length > 1 && this.drive.quirks.dropsParent?.(id, index)) return [];
      const folder = this.drive.find(id);
      if (folder && unsharedAs(folder) === 'not-found') throw new Refusal(fileNotFound(id));
      return [...(this.findReachable(id, request)?.children ?? [])];
    });
  }

  private pageSize({ query }: StandInRequest): number {
    return Math.min(Number(query.get('pageSize')) || 100, 1000, this.drive.quirks.pageSize ?? Infinity);
  }

  private download(request: StandInRequest): Answer {
    const { content, mimeType } = this.reach(request.id, request);
    if (!content) return ANSWERS.notDownloadable;
    const { ignoresRange, maxRangeBytes = Infinity } = this.drive.quirks;
    const [range, first, last] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.range ?? '') ?? [];
    const headers = { 'Content-Type': mimeType };
    if (!range || ignoresRange) return { status: 200, headers, body: content, isFileContent: true };
    const size = content.length;
    const start = first ? Number(first) : Math.max(0, size - Number(last));
    const end = Math.min(first && last ? Number(last) : Infinity, size - 1, start + maxRangeBytes - 1);
    if (start > end) {
      const refusal = driveError(416, 'requestedRangeNotSatisfiable', 'Request range not satisfiable');
      return { ...refusal, headers: { ...refusal.headers, 'Content-Range': `bytes */${size}` } };
    }
    return {
      status: 206,
      headers: { ...headers, 'Content-Range': `bytes ${start}-${end}/${size}` },
      body: content.subarray(start, end + 1),
      isFileContent: true,
    };
  }

  private listChanges(request: StandInRequest): object {
    const [driveId, start] = [this.feedOf(request), this.placeInFeed(request)];
    if (this.drive.quirks.emptyPages && !request.query.get('pageToken')?.endsWith('+')) {
      return { kind: 'drive#changeList', changes: [], nextPageToken: `${start + 1}+` };
    }
    const end = start + this.pageSize(request);
    const isInFeed = (drive: string | undefined): boolean =>
      driveId === (drive !== undefined && this.drive.find(drive)?.lacksMembership ? undefined : drive);
    const entries = this.drive.changeLog.slice(start, end).filter((entry) => isInFeed(entry.driveId));
    const changes = entries.map(({ fileId, at }) => {
      const item = this.drive.find(fileId);
      const file = item && !unsharedAs(item) && isInFeed(driveIdOf(item)) ? fileResource(item) : undefined;
      return { kind: 'drive#change', changeType: 'file', time: new Date(at), removed: !file, fileId, file };
    });
    const aboutDrive =
      driveId && changes.length > 0 ? [{ kind: 'drive#change', changeType: 'drive', driveId }] : [];
    const cursor =
      end < this.drive.changeLog.length
        ? { nextPageToken: `${end + 1}` }
        : { newStartPageToken: this.endOfFeed() };
    return { kind: 'drive#changeList', changes: [...aboutDrive, ...changes], ...cursor };
  }

  /** The shared drive that the request is about, if any. */
  private feedOf(request: StandInRequest): string | undefined {
    const driveId = request.query.get('driveId');
    if (driveId === null) return undefined;
    if (this.drive.find(driveId)?.lacksMembership) throw new Refusal(ANSWERS.notInSharedDrive);
    return this.reach(driveId, request).id;
  }

  private placeInFeed({ query }: StandInRequest): number {
    const place = Number(/^(\d+)\+?$/.exec(query.get('pageToken') ?? '')?.[1]) - 1;
    if (place >= 0 && place <= this.drive.changeLog.length) return place;
    throw new Refusal(ANSWERS.pageTokenRefused);
  }

  private endOfFeed(): string {
    return String(this.drive.changeLog.length + 1);
  }
}

function masked({ query }: StandInRequest, resource: object, defaultFields: string): Answer {
  const mask = parseFieldMask(query.get('fields') ?? defaultFields);
  return mask
    ? json(selectFields(resource, mask))
    : driveError(400, 'invalidParameter', 'Invalid field selection');
}
