import { counted } from '@ledgerline/domain';
import type { ReactNode } from 'react';
import { ActionButton, Form } from '../../api/actions';
import { api } from '../../api/client';
import { useAction } from '../../api/queries';
import { Lines } from '../../ui/display';
import { Section } from '../../ui/page';
import { Notice } from '../../ui/states';

interface Verification {
  ok: boolean;
  events: number;
  logFaults: string[];
  differences: string[];
}

export function Integrity(): ReactNode {
  const verify = useAction(() => api.post('/api/verify'), { inline: true });
  return (
    <div className="card-pair">
      <Section card title="Verify">
        <Form submitLabel="Verify the library" action={verify} onSubmit={() => verify.mutate()}>
          <p className="muted">Checks the library against the log of all its changes. It changes nothing.</p>
        </Form>
        {verify.data && <Verdict {...verify.data} />}
      </Section>
      <Section card title="Rebuild">
        <p className="muted">
          Makes the library anew from the log, which mends any difference that a check finds.
        </p>
        <div className="row">
          <ActionButton
            run={() => api.post('/api/rebuild').finally(verify.reset)}
            done={({ events }) => `Rebuilt from ${counted(events, 'event')}`}
            confirm={{
              title: 'Rebuild the library?',
              text: 'Nothing is lost. Edits and scans wait until it is done.',
            }}
          >
            Rebuild
          </ActionButton>
        </div>
      </Section>
    </div>
  );
}

function Verdict({ ok, events, logFaults, differences }: Verification): ReactNode {
  if (ok) return <Notice tone="success">The library matches its log of {counted(events, 'event')}.</Notice>;
  return (
    <>
      <Notice tone="danger">
        {logFaults.length > 0
          ? 'The log itself is damaged, which only a backup can mend.'
          : 'The library differs from its log. Rebuild it.'}
      </Notice>
      <Lines lines={[...logFaults, ...differences]} />
    </>
  );
}
