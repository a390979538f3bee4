import { listed, ROLES, type Role } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { ROLE_WORDS } from '../../accounts/visitor';
import { useApi } from '../../api/queries';
import type { SourceStatus } from '../../api/routes';
import { Checkbox, Select } from '../../ui/fields';
import { Checklist } from '../../ui/inputs';

export interface Rights {
  role: Role;
  /** Null is every source. */
  sourceIds: readonly string[] | null;
}

function useSources(): SourceStatus[] {
  return useApi('/api/sources').data?.items ?? [];
}

export function RightsSummary({ role, sourceIds }: Rights): ReactNode {
  const names = useSources().flatMap(({ id, name }) => (sourceIds?.includes(id) ? name : []));
  const reach = role === 'admin' || sourceIds === null ? 'every source' : listed(names) || 'no source';
  return `${ROLE_WORDS[role].label} · ${reach}`;
}

export function RightsFields({
  value,
  onChange,
}: {
  value: Rights;
  onChange: (rights: Rights) => void;
}): ReactNode {
  const sources = useSources();
  const { role, sourceIds } = value;
  return (
    <>
      <Select
        label="Role"
        hint={`Can ${ROLE_WORDS[role].may}.`}
        options={ROLES.map((one) => ({ value: one, label: ROLE_WORDS[one].label }))}
        value={role}
        onChange={(next) => onChange({ role: next, sourceIds: next === 'admin' ? null : sourceIds })}
      />
      {role !== 'admin' && (
        <Checkbox
          label="Every source, also those added later"
          checked={sourceIds === null}
          onChange={(all) => onChange({ role, sourceIds: all ? null : [] })}
        />
      )}
      {sourceIds !== null && (
        <Checklist
          label="Only these sources"
          items={sources}
          chosen={sourceIds}
          onChange={(ids) => onChange({ role, sourceIds: ids })}
        />
      )}
    </>
  );
}
