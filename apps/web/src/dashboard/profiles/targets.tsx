import { quoted } from '@ledgerline/domain';
import { AudioLines, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton, DialogButton } from '../../api/actions';
import { api } from '../../api/client';
import type { ProfileSummary, Target } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import { IconButton } from '../../ui/button';
import { Lines, ListItem } from '../../ui/display';
import { Section } from '../../ui/page';
import { Badge } from '../../ui/states';
import { ProfileDialog } from './profile-dialog';

const STRANDED = 'A device that uses it cannot be synced until it is given another format.';

export function Targets(): ReactNode {
  const builtIn = useApi('/api/profiles/built-in').data?.items ?? [];
  return (
    <Loaded query={useApi('/api/targets')}>
      {({ items, unreadable }) => (
        <>
          {unreadable.length > 0 && <Lines lines={unreadable} />}
          <div className="card-pair">
            <Section card title="Built in">
              <ul className="item-list">
                {builtIn.map((profile) => (
                  <ProfileItem key={profile.spec} profile={profile} />
                ))}
              </ul>
            </Section>
            <div className="stack">
              {cardsOf(items.filter(isOfUse))}
              {!items.every(isOfUse) && (
                <details>
                  <summary>Targets for video, which Ledgerline does not write</summary>
                  <div className="stack">{cardsOf(items.filter((target) => !isOfUse(target)))}</div>
                </details>
              )}
            </div>
          </div>
        </>
      )}
    </Loaded>
  );
}

/** A desktop brings many targets for video. One with a fault in an audio profile has it among its problems. */
function isOfUse({ layer, profiles, problems }: Target): boolean {
  const isAudio = ({ encoding, spec }: ProfileSummary): boolean =>
    encoding !== null || problems.some((problem) => problem.startsWith(spec));
  return layer === 'user' || profiles.some(isAudio);
}

function cardsOf(targets: readonly Target[]): ReactNode {
  return targets
    .toSorted((a, b) => Number(b.layer === 'user') - Number(a.layer === 'user'))
    .map((target) => <Target key={`${target.name} ${target.category}`} {...target} />);
}

function Target({ name, category, description, layer, profiles, problems, text }: Target): ReactNode {
  const isOwn = layer === 'user';
  const actions = (
    <>
      {isOwn && (
        <ActionButton
          small
          confirm={{ title: `Delete ${quoted(name)} and its profiles?`, text: STRANDED }}
          run={() => api.delete('/api/targets/{name}', { name, category })}
        >
          Delete target
        </ActionButton>
      )}
      <IconButton
        small
        icon={Download}
        label={`Download ${name}.gep`}
        onClick={() => download(`${name}.gep`, text)}
      />
    </>
  );
  return (
    <Section card title={name} actions={actions}>
      {description && <p className="muted">{description}</p>}
      <ul className="item-list">
        {profiles.map((profile) => (
          <ProfileItem key={profile.spec} profile={profile} ownTarget={isOwn ? name : undefined} />
        ))}
      </ul>
      {problems.length > 0 && <Lines lines={problems} />}
    </Section>
  );
}

function ProfileItem({ profile, ownTarget }: { profile: ProfileSummary; ownTarget?: string }): ReactNode {
  const { spec, name, description, encoding, problem } = profile;
  const actions = ownTarget !== undefined && name !== null && (
    <>
      <DialogButton
        small
        dialog={(close) => <ProfileDialog saved={{ ...profile, target: ownTarget }} onClose={close} />}
      >
        Change
      </DialogButton>
      <ActionButton
        small
        confirm={{ title: `Delete ${quoted(spec)}?`, text: STRANDED }}
        run={() => api.delete('/api/profiles/{target}/{name}', { target: ownTarget, name })}
      >
        Delete
      </ActionButton>
    </>
  );
  return (
    <ListItem
      icon={AudioLines}
      tone={encoding ? 'neutral' : 'warning'}
      title={
        <>
          {spec} {encoding && <Badge>.{encoding.extension}</Badge>}
        </>
      }
      detail={problem ?? description}
      actions={actions}
    />
  );
}

function download(fileName: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}
