import type { Check } from '@ledgerline/upkeep';
import { CircleCheck, CircleX, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { api } from '../../api/client';
import type { Items } from '../../api/client';
import { useAction } from '../../api/queries';
import { Section } from '../../ui/page';
import { Badge } from '../../ui/states';
import { Form } from '../parts/actions';
import { Entry } from '../parts/display';

const LOOKS = {
  ok: { icon: CircleCheck, tone: 'success', word: 'Fine' },
  warning: { icon: TriangleAlert, tone: 'warning', word: 'Warning' },
  failed: { icon: CircleX, tone: 'danger', word: 'Failed' },
} as const;

export function Health(): ReactNode {
  const doctor = useAction(() => api.post<Items<Check>>('/api/doctor'), { inline: true });
  return (
    <Section card title="Health">
      <Form submitLabel="Run the checks" action={doctor} onSubmit={() => doctor.mutate()}>
        <p className="muted">Checks all that the server depends on, and says how to mend each part.</p>
      </Form>
      {doctor.data && (
        <ul className="entries">
          {doctor.data.items.map(({ name, state, message }) => {
            const { icon, tone, word } = LOOKS[state];
            const badge = <Badge tone={tone}>{word}</Badge>;
            return <Entry key={name} icon={icon} tone={tone} title={name} detail={message} actions={badge} />;
          })}
        </ul>
      )}
    </Section>
  );
}
