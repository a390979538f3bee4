import { sameData, type DeviceFilesystem } from '@ledgerline/domain';
import { useState, type ReactNode } from 'react';
import { useUser } from '../../accounts/visitor';
import { api } from '../../api/client';
import type { Device } from '../../api/generated/openapi';
import { useAction, useApi } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { Checkbox, Field, Select, type Option } from '../../ui/fields';
import { FolderChooser } from '../sources/folder-chooser';
import { SelectionFields, selectionOf, selectsNothing } from './selection-fields';

const FILESYSTEMS: readonly Option<DeviceFilesystem>[] = [
  { value: 'auto', label: 'Find out' },
  { value: 'fat', label: 'FAT32' },
  { value: 'exfat', label: 'exFAT' },
  { value: 'native', label: 'One that takes any name' },
];

/** Adds a device, or changes the one given. */
export function DeviceDialog({ device, onClose }: { device?: Device; onClose: () => void }): ReactNode {
  const ownId = useUser().id;
  // As it was when the dialog opened, since another admin may change the device meanwhile.
  const [opened] = useState({
    name: device?.name ?? '',
    path: device?.path ?? '',
    profile: device?.profile ?? '',
    filesystem: device?.filesystem ?? 'auto',
    pattern: device?.pattern ?? '',
    auto: device?.auto ?? false,
    selection: selectionOf(device, ownId),
  });
  const [form, setForm] = useState(opened);
  const bind = <Key extends keyof typeof form>(
    key: Key,
  ): { value: (typeof form)[Key]; onChange: (value: (typeof form)[Key]) => void } => ({
    value: form[key],
    onChange: (value) => setForm({ ...form, [key]: value }),
  });
  const formats = useFormats(form.profile);
  const save = useAction(
    () => {
      const { name, path, profile, pattern, filesystem, auto, selection } = form;
      const parts = {
        ...{ name: { name }, path: { path }, filesystem: { filesystem }, auto: { auto } },
        profile: { profile: profile || null },
        pattern: { pattern: pattern || null },
        selection,
      };
      // Only what was touched: even the same path would declare the folder that is there now to be the device.
      const touched = (Object.keys(parts) as (keyof typeof parts)[]).filter(
        (key) => !device || !sameData(form[key], opened[key]),
      );
      const body = touched.reduce((all, key) => ({ ...all, ...parts[key] }), {});
      return device
        ? api.patch('/api/devices/{id}', { id: device.id, body })
        : api.post('/api/devices', { body: { ...body, name, path } });
    },
    { inline: true, onSuccess: onClose },
  );
  return (
    <FormDialog
      wide
      title={device ? `Settings of ${device.name}` : 'Add a device'}
      submitLabel={device ? 'Save' : 'Add device'}
      disabled={selectsNothing(form.selection)}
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
          <SelectionFields device={device} {...bind('selection')} />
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
    ...targets
      .filter((target) => target.profiles.some(({ encoding }) => encoding))
      .map(({ name, description }) => option(name, description)),
    ...profiles.flatMap(({ spec, description, encoding }) => (encoding ? option(spec, description) : [])),
  ];
  const distinct = options.filter(
    ({ value }, index) => options.findIndex((other) => other.value === value) === index,
  );
  return distinct.some(({ value }) => value === chosen) ? distinct : [...distinct, option(chosen, null)];
}
