import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api } from '../../api/client';
import type { ProfileSummary } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { useAction, useApi } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { Field, Select } from '../../ui/fields';
import { SettingFields } from './setting-fields';

export interface ProfileDialogProps {
  /** The profile to change, and the name of its target. */
  saved?: ProfileSummary & { target: string };
  onClose: () => void;
}

export function ProfileDialog({ saved, onClose }: ProfileDialogProps): ReactNode {
  const profiles = useApi('/api/profiles').data?.items ?? [];
  const [target, setTarget] = useState(saved?.target ?? 'household');
  const [name, setName] = useState(saved?.name ?? '');
  const [description, setDescription] = useState(saved?.description ?? '');
  const [base, setBase] = useState(saved?.spec ?? 'mp3');
  const [changes, setChanges] = useState<Record<string, string>>({});
  const details = useQuery({
    queryKey: ['profile', base],
    queryFn: () => api.post('/api/profiles/parse', { body: { profile: base } }),
    meta: { live: false },
    gcTime: 0,
  });
  const save = useAction(
    () => {
      const overrides = Object.entries(changes).map(([path, value]) => `${path}=${value}`);
      const body = { profile: base, overrides, description: description || undefined };
      return api.put('/api/profiles/{target}/{name}', { target, name, body });
    },
    { inline: true, onSuccess: onClose },
  );
  const isTaken = !saved && profiles.some(({ spec }) => spec === `${target}/${name}`);
  return (
    <FormDialog
      wide
      title={saved ? `Change ${saved.spec}` : 'New profile'}
      submitLabel="Save"
      disabled={isTaken}
      action={save}
      onSubmit={() => save.mutate()}
      onClose={onClose}
    >
      <div className="form-columns">
        {!saved && (
          <>
            <Field
              label="Name"
              required
              hint="Such as small-mp3."
              error={isTaken ? 'The target has a profile of this name.' : null}
              value={name}
              onChange={setName}
            />
            <Field
              label="Target"
              required
              hint="The group of profiles that it joins or starts."
              value={target}
              onChange={setTarget}
            />
            <Select
              label="Start from"
              options={profiles.flatMap(({ spec, encoding }) =>
                encoding ? { value: spec, label: spec } : [],
              )}
              value={base}
              onChange={(spec) => {
                setBase(spec);
                setChanges({});
              }}
            />
          </>
        )}
        <Field label="Description" value={description} onChange={setDescription} />
      </div>
      <h3>Settings</h3>
      <Loaded query={details}>
        {({ settings }) => <SettingFields {...{ settings, changes }} onChange={setChanges} />}
      </Loaded>
    </FormDialog>
  );
}
