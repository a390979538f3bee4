import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useUser } from '../../accounts/visitor';
import { Form } from '../../api/actions';
import { api, urlOf } from '../../api/client';
import { useAction, useApi } from '../../api/queries';
import type { ImportSummary } from '../../api/routes';
import { Lines, Stats } from '../../ui/display';
import { Field, Select } from '../../ui/fields';
import { FileField } from '../../ui/inputs';
import { Section } from '../../ui/page';

const EXPORTS = {
  'The library as CSV': urlOf('/api/export', { format: 'csv' }),
  'The library as JSON Lines': urlOf('/api/export', { format: 'jsonl' }),
  'Your playlists, for Rhythmbox': urlOf('/api/rhythmbox/playlists.xml'),
};

export function ImportAndExport(): ReactNode {
  const users = useApi('/api/users').data?.items ?? [];
  const [file, setFile] = useState<File | null>(null);
  const [owner, setOwner] = useState(useUser().name);
  const [[from, to], setMove] = useState<[string, string]>(['', '']);
  const upload = useAction(
    (body: File) =>
      api.post('/api/imports', { name: body.name, for: owner, map: from && `${from}=${to}`, body }),
    { inline: true },
  );
  return (
    <div className="stack">
      <div className="card-pair">
        <Section card title="Import">
          <Form
            submitLabel="Import"
            action={upload}
            onSubmit={() => file && upload.mutate(file)}
            disabled={!file}
          >
            <FileField
              label="File"
              hint="Rhythmbox’s rhythmdb.xml or playlists.xml, an M3U, PLS or XSPF playlist, podcasts as OPML, or a Magnatune catalogue."
              onChange={setFile}
            />
            <Select
              label="Whose ratings and playlists these are"
              options={users.map(({ name }) => ({ value: name, label: name }))}
              value={owner}
              onChange={setOwner}
            />
            <Field
              label="If the music has moved: its old folder"
              value={from}
              onChange={(text) => setMove([text, to])}
            />
            {from && (
              <Field label="Its folder now" required value={to} onChange={(text) => setMove([from, text])} />
            )}
          </Form>
        </Section>
        <Section card title="Export">
          <p className="muted">Every track, with your own ratings and plays.</p>
          {Object.entries(EXPORTS).map(([label, href]) => (
            <div key={href} className="row">
              <a className="button button-secondary" href={href} download>
                <Download /> {label}
              </a>
            </div>
          ))}
        </Section>
      </div>
      {upload.data && <Imported {...upload.data} />}
    </div>
  );
}

function Imported({
  added,
  updated,
  unchanged,
  missing,
  listening,
  playlists,
  unmatched,
}: ImportSummary): ReactNode {
  return (
    <div ref={reveal}>
      <Section card title="Imported">
        <Stats
          values={{
            ...{ Added: added, Updated: updated, Unchanged: unchanged, Missing: missing },
            ...{ 'Rated or played': listening, Playlists: playlists.length, 'Not matched': unmatched.length },
          }}
        />
        <Lines lines={unmatched.map(({ text, reason }) => `${text}: ${reason}`)} />
      </Section>
    </div>
  );
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
