import type { ProfileSetting } from '@ledgerline/domain';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api } from '../../api/client';
import type { ProfileSummary } from '../../api/generated/openapi';
import { useAction, useApi } from '../../api/queries';
import { FormDialog } from '../../ui/dialog';
import { Field, Select } from '../../ui/fields';
import { Loading, Notice } from '../../ui/states';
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
  // In the order in which they were made, as one setting can change another.
  const [changes, setChanges] = useState<[path: string, text: string][]>([]);
  const overrides = changes.map(([path, text]) => `${path}=${text}`);
  const { settings, error, isCurrent } = useSettings(base, overrides);
  const save = useAction(
    () => {
      const body = { profile: base, overrides, description, replace: saved !== undefined };
      return api.put('/api/profiles/{target}/{name}', { target: target.toLowerCase(), name, body });
    },
    { inline: true, onSuccess: onClose },
  );
  const isTaken = !saved && profiles.some(({ spec }) => spec === `${target.toLowerCase()}/${name}`);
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
                setChanges([]);
              }}
            />
          </>
        )}
        <Field label="Description" value={description} onChange={setDescription} />
      </div>
      <h3>Settings</h3>
      {error && <Notice tone="danger">{error.message}</Notice>}
      {settings ? (
        <SettingFields
          settings={settings}
          typed={Object.fromEntries(isCurrent ? changes.slice(-1) : changes)}
          onChange={(path, text) =>
            setChanges([...changes.filter(([other]) => other !== path), [path, text]])
          }
        />
      ) : (
        !error && <Loading />
      )}
    </FormDialog>
  );
}

/** The settings as the server would use them. While a change is on its way or refused, they are the last that it took. */
function useSettings(
  profile: string,
  overrides: string[],
): { settings?: ProfileSetting[]; error: Error | null; isCurrent: boolean } {
  const { data, error } = useQuery({
    queryKey: ['profile', profile, overrides],
    queryFn: () => api.post('/api/profiles/parse', { body: { profile, overrides } }),
    meta: { live: false },
    gcTime: 0,
  });
  const [last, setLast] = useState<{ profile: string; settings: ProfileSetting[] }>();
  if (data && data.settings !== last?.settings) setLast({ profile, settings: data.settings });
  return {
    settings: last?.profile === profile ? last.settings : undefined,
    error,
    isCurrent: data !== undefined,
  };
}
