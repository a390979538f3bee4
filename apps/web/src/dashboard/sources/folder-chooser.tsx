import { CornerLeftUp, Folder } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useApi } from '../../api/queries';
import { Field } from '../../ui/fields';

export interface FolderChooserProps {
  label: string;
  value: string;
  onChange: (path: string) => void;
}

/** A path on the server, typed or reached by opening folders. */
export function FolderChooser({ label, value, onChange }: FolderChooserProps): ReactNode {
  const [opened, setOpened] = useState(value);
  const { data, error } = useApi(
    '/api/server-folders',
    { path: opened },
    { meta: { live: false }, staleTime: 0 },
  );
  const open = (path: string): void => {
    setOpened(path);
    onChange(path);
  };
  const above = data ? data.parent : error && (opened.replace(/\/[^/]*$/, '') || '/');
  return (
    <>
      <Field
        {...{ label, value, onChange }}
        required
        spellCheck={false}
        autoCapitalize="none"
        placeholder={data && `${data.path.replace(/\/$/, '')}/…`}
        hint="Type a path on the server, or open folders below."
        onBlur={() => value.startsWith('/') && setOpened(value)}
      />
      <ul className="folder-list" aria-label="Folders" tabIndex={0}>
        {above && (
          <li>
            <button type="button" onClick={() => open(above)}>
              <CornerLeftUp /> <span className="truncate">Up to {above}</span>
            </button>
          </li>
        )}
        {data?.folders.map(({ name, path }) => (
          <li key={path}>
            <button type="button" onClick={() => open(path)}>
              <Folder /> <span className="truncate">{name}</span>
            </button>
          </li>
        ))}
        {!data && <li className="muted">{error?.message ?? 'Loading…'}</li>}
        {data?.folders.length === 0 && <li className="muted">No folders in here.</li>}
        {data?.complete === false && <li className="muted">There are more. Type the path of one.</li>}
      </ul>
    </>
  );
}
