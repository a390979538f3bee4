import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { ActionButton } from '../api/actions';
import { request } from '../api/client';
import { every, useApi } from '../api/queries';
import type { Answer, Item } from '../api/routes';
import { ListItem } from '../ui/display';
import { Section } from '../ui/page';
import { Notice } from '../ui/states';

type Concern = Item<'/api/attention'>;

export function useConcerns(): UseQueryResult<Answer<'/api/attention'>> {
  return useApi('/api/attention', {}, every(5));
}

export function AllIsWell(): ReactNode {
  return (
    <Notice tone="success">
      <span className="row">
        <CircleCheck /> Nothing needs your attention.
      </span>
    </Notice>
  );
}

/** With `kinds`, only the concerns that belong on one page. */
export function Concerns({ kinds }: { kinds?: readonly Concern['kind'][] }): ReactNode {
  const concerns = useConcerns().data?.items.filter(({ kind }) => kinds?.includes(kind) ?? true) ?? [];
  if (concerns.length === 0) return null;
  return (
    <div className="card concerns">
      <Section title="Needs your attention">
        <ul className="item-list">
          {concerns.map(({ id, severity, title, detail, remedies }) => (
            <ListItem
              key={id}
              {...{ title, detail }}
              icon={severity === 'error' ? CircleAlert : TriangleAlert}
              tone={severity === 'error' ? 'danger' : 'warning'}
              actions={remedies.map((remedy, index) => (
                <RemedyButton key={remedy.label} remedy={remedy} title={title} isFirst={index === 0} />
              ))}
            />
          ))}
        </ul>
      </Section>
    </div>
  );
}

function RemedyButton({
  remedy,
  title,
  isFirst,
}: {
  remedy: Concern['remedies'][number];
  title: string;
  isFirst: boolean;
}): ReactNode {
  const variant = isFirst ? 'primary' : 'secondary';
  if ('page' in remedy) {
    return (
      <Link href={`/admin/${remedy.page}`} className={`button button-small button-${variant}`}>
        {remedy.label}
      </Link>
    );
  }
  return (
    <ActionButton
      small
      variant={variant}
      run={() => request(remedy.post, { method: 'POST', body: JSON.stringify(remedy.body) })}
      done={({ status }) => (status === 202 ? 'Started' : 'Done')}
      confirm={remedy.warning ? { title, text: remedy.warning } : undefined}
    >
      {remedy.label}
    </ActionButton>
  );
}
