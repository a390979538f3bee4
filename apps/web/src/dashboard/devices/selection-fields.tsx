import type { ReactNode } from 'react';
import { useUser } from '../../accounts/visitor';
import type { Device } from '../../api/generated/openapi';
import { useApi } from '../../api/queries';
import { Checkbox, Field, Select } from '../../ui/fields';
import { Checklist } from '../../ui/inputs';
import { Notice } from '../../ui/states';

/** What a device holds. An empty query is every song, and null is none beyond the playlists. */
export interface Selection {
  query: string | null;
  playlists: string[];
  userId: string;
}

export function selectionOf(device: Device | undefined, ownId: string): Selection {
  const playlists = device?.playlists.map(({ id }) => id) ?? [];
  return {
    query: device?.query ?? (playlists.length > 0 ? null : ''),
    playlists,
    userId: device?.userId ?? ownId,
  };
}

/** The server would take that for every song. */
export function selectsNothing({ query, playlists }: Selection): boolean {
  return query === null && playlists.length === 0;
}

export interface SelectionFieldsProps {
  device: Device | undefined;
  value: Selection;
  onChange: (selection: Selection) => void;
}

export function SelectionFields({ device, value, onChange }: SelectionFieldsProps): ReactNode {
  const ownId = useUser().id;
  const offered = useApi('/api/playlists').data?.items ?? [];
  const others = (device?.playlists ?? [])
    .filter(({ id }) => !offered.some((playlist) => playlist.id === id))
    .map(({ id, name }) => ({ id, name: name ?? 'A deleted playlist' }));
  const isEverySong = value.query === '';
  return (
    <>
      <Checkbox
        label="Every song"
        checked={isEverySong}
        onChange={(all) => onChange({ ...value, query: all ? '' : null })}
      />
      <Field
        label="Tracks that match"
        placeholder="genre:jazz rating:4..5"
        value={value.query ?? ''}
        onChange={(text) => onChange({ ...value, query: text.trimStart() || null })}
      />
      {offered.length + others.length > 0 && (
        <Checklist
          label="Playlists"
          items={[...others, ...offered]}
          chosen={value.playlists}
          onChange={(playlists) => {
            const isFirstChoice = !device && isEverySong && value.playlists.length === 0;
            onChange({ ...value, playlists, query: isFirstChoice ? null : value.query });
          }}
        />
      )}
      {selectsNothing(value) && <Notice tone="warning">Choose every song, a search or a playlist.</Notice>}
      {device && device.userId !== ownId && (
        <Select
          label="Whose ratings, plays and playlists"
          options={[
            { value: device.userId, label: device.user ?? 'A former member' },
            { value: ownId, label: 'Mine' },
          ]}
          value={value.userId}
          onChange={(userId) => onChange({ ...value, userId })}
        />
      )}
    </>
  );
}
