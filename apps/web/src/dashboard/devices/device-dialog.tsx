import type { DeviceFilesystem } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { api } from '../../api/client';
import type { Device } from '../../api/generated/openapi';
import { useAction, useApi } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { Checkbox, Field, Select, type Option } from '../../ui/fields';
import { Checklist } from '../../ui/inputs';
import { FolderChooser } from '../sources/folder-chooser';

const FILESYSTEMS: readonly Option<DeviceFilesystem>[] = [
  { value: 'auto', label: 'Find out' },
  { value: 'fat', label: 'FAT32' },
  { value: 'exfat', label: 'exFAT' },
  { value: 'native', label: 'One that takes any name' },
];

/** Adds a device, or changes the one given. */
export function DeviceDialog({ device, onClose }: { device?: Device; onClose: () => void }): ReactNode {
  const [form, setForm] = useState({
    name: device?.name ?? '',
    path: device?.path ?? '',
    profile: device?.profile ?? '',
    filesystem: device?.filesystem ?? 'auto',
    pattern: device?.pattern ?? '',
    query: device?.query ?? '',
    playlists: device?.playlists.flatMap(({ id, name }) => (name === null ? [] : id)) ?? [],
    auto: device?.auto ?? false,
  });
  const bind = <Key extends keyof typeof form>(
    key: Key,
  ): { value: (typeof form)[Key]; onChange: (value: (typeof form)[Key]) => void } => ({
    value: form[key],
    onChange: (value) => setForm({ ...form, [key]: value }),
  });
  const playlists = useApi('/api/playlists').data?.items ?? [];
  const formats = useFormats(form.profile);
  const save = useAction(
    () => {
      const { path, profile, pattern, query } = form;
      const body = { ...form, profile: profile || null, pattern: pattern || null, query: query || null };
      if (!device) return api.post('/api/devices', { body });
      // Sending a path declares the folder there to be the device, which an unplugged one's is not.
      return api.patch('/api/devices/{id}', {
        id: device.id,
        body: {
          ...body,
          path: path === device.path ? undefined : path,
        },
      });
    },
    { inline: true, onSuccess: onClose },
  );
  return (
    <FormDialog
      wide
      title={device ? `Settings of ${device.name}` : 'Add a device'}
      submitLabel={device ? 'Save' : 'Add device'}
      action={save}
      onSubmit={() => save.mutate()}
      onClose={onClose}
    >
      <div className="form-columns">
        <div className="stack">
          <Field label="Name" required {...bind('name')} />
          <FolderChooser label="Its folder" {...bind('path')} />
          <Checkbox
            label="Sync whenever the library changes"
            checked={form.auto}
            onChange={bind('auto').onChange}
          />
        </div>
        <div className="stack">
          <Select label="Format" options={formats} {...bind('profile')} />
          <Field
            label="Tracks that match"
            placeholder="genre:jazz rating:4..5"
            hint="With no search and no playlist, it holds every song."
            {...bind('query')}
          />
          {playlists.length > 0 && (
            <Checklist
              label="Playlists"
              items={playlists}
              chosen={form.playlists}
              onChange={bind('playlists').onChange}
            />
          )}
          <Select label="File system" options={FILESYSTEMS} {...bind('filesystem')} />
          <Field
            label="File names"
            placeholder="%aa/%at/%tN - %tt"
            hint="%aa album artist, %at album, %ay year, %tN number, %ta artist, %tt title."
            {...bind('pattern')}
          />
        </div>
      </div>
    </FormDialog>
  );
}

function useFormats(chosen: string): Option[] {
  const profiles = useApi('/api/profiles').data?.items ?? [];
  const targets = useApi('/api/targets').data?.items ?? [];
  const option = (value: string, description: string | null): Option => {
    return { value, label: description ? `${value}: ${description}` : value };
  };
  const options = [
    { value: '', label: 'What the device asks for, or else MP3' },
    ...targets.map(({ name, description }) => option(name, description)),
    ...profiles.flatMap(({ spec, description, encoding }) => (encoding ? option(spec, description) : [])),
  ];
  const distinct = options.filter(
    ({ value }, index) => options.findIndex((other) => other.value === value) === index,
  );
  return distinct.some(({ value }) => value === chosen) ? distinct : [...distinct, option(chosen, null)];
}
