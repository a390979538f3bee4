import { CircleAlert, CircleCheck, CircleHelp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Form } from '../../api/actions';
import { api } from '../../api/client';
import { useAction } from '../../api/queries';
import { ListItem } from '../../ui/display';
import { Field } from '../../ui/fields';
import { Section } from '../../ui/page';
import { Badge, Notice } from '../../ui/states';
import { OutsideLink } from './steps';

const OUTCOMES = {
  passed: { label: 'Holds', icon: CircleCheck, tone: 'success' },
  failed: { label: 'Does not hold', icon: CircleAlert, tone: 'danger' },
  unknown: { label: 'Not known', icon: CircleHelp, tone: 'warning' },
} as const;

export function SelfTest({ serviceAccount }: { serviceAccount: string | null }): ReactNode {
  const [address, setAddress] = useState('');
  const test = useAction(
    () => api.post('/api/sheet/selftest', { body: { address: address.trim() || undefined } }),
    { inline: true },
  );
  return (
    <Section card title="Test Google Sheets">
      <Form submitLabel="Run the test" action={test} onSubmit={() => test.mutate()}>
        <p className="muted">
          This tries what a sync relies on, in a scratch spreadsheet. It takes about a minute, and changes
          neither the library nor the Sheet.
        </p>
        {serviceAccount && (
          <Field
            label="Link to a spare spreadsheet"
            required
            value={address}
            onChange={setAddress}
            hint="Make an empty one, and share it with the address above as an editor."
          />
        )}
      </Form>
      {test.data && (
        <ul className="item-list">
          {test.data.checks.map(({ name, assumption, outcome, detail }) => {
            const { label, icon, tone } = OUTCOMES[outcome];
            const title = (
              <>
                {assumption} <Badge tone={tone}>{label}</Badge>
              </>
            );
            return <ListItem key={name} {...{ icon, tone, title, detail }} />;
          })}
        </ul>
      )}
      {test.data?.leftBehind && (
        <Notice tone="warning">
          <p>
            <OutsideLink href={test.data.leftBehind}>The scratch spreadsheet</OutsideLink> could not be tidied
            up. Delete it yourself.
          </p>
        </Notice>
      )}
    </Section>
  );
}
