import { Plus, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { DialogButton } from '../../api/actions';
import { Page, Tabs } from '../../ui/page';
import { ImportDialog } from './import-dialog';
import { PresetDialog, Presets } from './presets';
import { ProfileDialog } from './profile-dialog';
import { Targets } from './targets';

const VIEWS = [
  { value: 'profiles', label: 'Profiles', add: 'New profile', list: Targets, dialog: ProfileDialog },
  { value: 'presets', label: 'Presets', add: 'New preset', list: Presets, dialog: PresetDialog },
] as const;

export function ProfilesPage(): ReactNode {
  const [params, setParams] = useSearchParams();
  const view = VIEWS.find(({ value }) => value === params.get('show')) ?? VIEWS[0];
  const actions = (
    <>
      <DialogButton icon={Upload} dialog={(close) => <ImportDialog onClose={close} />}>
        Import
      </DialogButton>
      <DialogButton variant="primary" icon={Plus} dialog={(close) => <view.dialog onClose={close} />}>
        {view.add}
      </DialogButton>
    </>
  );
  return (
    <Page
      title="Profiles and presets"
      subtitle="A profile is a format to convert music to. A preset is saved settings for its encoder."
      actions={actions}
    >
      <Tabs
        label="What to show"
        tabs={VIEWS}
        value={view.value}
        onChange={(show) => setParams({ show }, { replace: true })}
      />
      <view.list />
    </Page>
  );
}
