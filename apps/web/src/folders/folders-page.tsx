import { ChevronRight, Folder as FolderIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Loaded } from '../api/loaded';
import { useApi } from '../api/queries';
import type { Item } from '../api/routes';
import { pathTo, useAddressParams } from '../lists/address';
import { rowsOf, usePagedRows } from '../lists/rows';
import { NoMusic } from '../lists/search-box';
import { VirtualList } from '../lists/virtual-list';
import { describeTotals, PlayButtons, useTotals } from '../tracks/found-tracks';
import { TrackList } from '../tracks/track-list';
import { Page } from '../ui/page';
import { EmptyState } from '../ui/states';
import './folders.css';

type Folder = Item<'/api/folders'>;

export function FoldersPage(): ReactNode {
  const [{ folder: asked }] = useAddressParams();
  return (
    <Loaded query={useApi('/api/folders')}>
      {({ items: sources }) => {
        const folder = asked ?? (sources.length === 1 ? sources[0]?.folder : undefined);
        if (folder) return <FolderPage key={folder} folder={folder} sources={sources} />;
        return (
          <Page title="Folders">{sources.length > 0 ? <FolderList folders={sources} /> : <NoMusic />}</Page>
        );
      }}
    </Loaded>
  );
}

function FolderPage({ folder, sources }: { folder: string; sources: Folder[] }): ReactNode {
  const parts = folder.split('/');
  const names = parts.with(0, sources.find((source) => source.folder === parts[0])?.name ?? 'Folder');
  const name = names.at(-1) ?? '';
  const filter = { folder, sort: 'path' };
  const source = { kind: 'query', name, filter } as const;
  const subfolders = useApi('/api/folders', { folder });
  const totals = useTotals({ folder });
  const further = subfolders.data?.items.reduce((sum, { trackCount }) => sum + trackCount, 0) ?? 0;
  const tracks = usePagedRows(
    '/api/tracks',
    { ...filter, subfolders: false },
    (totals?.trackCount ?? 0) - further,
  );
  return (
    <Page title={name} subtitle={totals && describeTotals(totals)} actions={<PlayButtons source={source} />}>
      <nav className="trail" aria-label="Folders above">
        <Link href={pathTo.folder()}>Folders</Link>
        {names.map((step, depth) => (
          <Link
            key={depth}
            href={pathTo.folder(parts.slice(0, depth + 1).join('/'))}
            aria-current={depth === parts.length - 1 ? 'page' : undefined}
          >
            <ChevronRight />
            {step}
          </Link>
        ))}
      </nav>
      <Loaded query={subfolders}>
        {({ items }) => (
          <>
            {items.length > 0 && <FolderList folders={items} />}
            <TrackList
              rows={tracks}
              source={source}
              empty={
                items.length === 0 && <EmptyState icon={FolderIcon} title="This folder holds no music" />
              }
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function FolderList({ folders }: { folders: Folder[] }): ReactNode {
  return (
    <VirtualList label="Folders" className="line-list" rows={rowsOf(folders)} height={56}>
      {(folder) => (
        <Link href={pathTo.folder(folder.folder)} className="line">
          <FolderIcon className="folder-icon" />
          <span className="line-text">
            <span className="line-title truncate">{folder.name}</span>
            <span className="muted small truncate">{describeTotals(folder)}</span>
          </span>
          <ChevronRight className="muted" />
        </Link>
      )}
    </VirtualList>
  );
}
