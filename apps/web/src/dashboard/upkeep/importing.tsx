import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Form } from '../../api/actions';
import { api, urlOf } from '../../api/client';
import { useAction, useApi } from '../../api/queries';
import type { ImportSummary } from '../../api/routes';
import { UndoImport } from '../../playlists/import-playlists';
import {
  DETECTED,
  ImportReport,
  queryOfReading,
  ReadingFields,
  type Reading,
} from '../../playlists/import-report';
import { Field, Select } from '../../ui/fields';
import { FileField } from '../../ui/inputs';
import { Section } from '../../ui/page';

/** Empty text leaves a choice to the server. */
interface Choices {
  origin: keyof typeof ORIGINS;
  file: File | null;
  owner: string;
  navidromeUser: string;
  oldFolder: string;
  newFolder: string;
  reading: Reading;
}

const ORIGINS = { file: 'A file', tags: 'The ratings in the songs’ own tags' };
const NO_CHOICES: Choices = {
  origin: 'file',
  file: null,
  owner: '',
  navidromeUser: '',
  oldFolder: '',
  newFolder: '',
  reading: DETECTED,
};
const EXPORTS = {
  'The library as CSV': urlOf('/api/export', { format: 'csv' }),
  'The library as JSON Lines': urlOf('/api/export', { format: 'jsonl' }),
  'Your playlists, for Rhythmbox': urlOf('/api/rhythmbox/playlists.xml'),
};

function send(
  { origin, file, owner, navidromeUser, oldFolder, newFolder, reading }: Choices,
  dryRun: boolean,
): Promise<ImportSummary> {
  const receiving = { for: owner || undefined, dryRun: String(dryRun) };
  if (origin === 'tags' || !file) return api.post('/api/imports/tag-ratings', receiving);
  return api.post('/api/imports', {
    ...{ ...receiving, ...queryOfReading(reading), name: file.name, body: file },
    from: navidromeUser || undefined,
    map: oldFolder ? `${oldFolder}=${newFolder}` : undefined,
  });
}

export function ImportAndExport(): ReactNode {
  const [choices, setChoices] = useState(NO_CHOICES);
  const preview = useAction(() => send(choices, true), { inline: true });
  const upload = useAction(() => send(choices, false), { inline: true });
  const startOver = (): void => {
    preview.reset();
    upload.reset();
  };
  const choose = (changes: Partial<Choices>): void => {
    setChoices({ ...choices, ...changes });
    startOver();
  };
  const summary = upload.data ?? preview.data;
  return (
    <div className="stack">
      <div className="card-pair">
        <Section card title="Import">
          <Form
            submitLabel="Preview"
            action={preview}
            onSubmit={() => {
              upload.reset();
              preview.mutate();
            }}
            disabled={choices.origin === 'file' && !choices.file}
          >
            <ChoiceFields choices={choices} onChange={choose} />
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
      {summary && (
        <div ref={reveal}>
          <Section card title={summary.dryRun ? 'What it would do' : 'Imported'}>
            <ImportReport summary={summary} />
            {summary.dryRun && <Form submitLabel="Import" action={upload} onSubmit={() => upload.mutate()} />}
            <UndoImport batch={summary.batch} onUndone={startOver} />
          </Section>
        </div>
      )}
    </div>
  );
}

function ChoiceFields({
  choices,
  onChange,
}: {
  choices: Choices;
  onChange: (changes: Partial<Choices>) => void;
}): ReactNode {
  const users = useApi('/api/users').data?.items ?? [];
  const isFile = choices.origin === 'file';
  return (
    <>
      <Select
        label="From"
        options={(['file', 'tags'] as const).map((value) => ({ value, label: ORIGINS[value] }))}
        value={choices.origin}
        onChange={(origin) => onChange({ origin, file: null })}
      />
      {isFile && (
        <FileField
          label="File"
          hint="A library of iTunes, Apple Music, Navidrome, beets or Rhythmbox, a CSV table, an export of Ledgerline, a playlist, podcasts as OPML, or a Magnatune catalogue. Stop Navidrome before you copy its database."
          onChange={(file) => onChange({ file })}
        />
      )}
      <Select
        label="Whose ratings and playlists these are"
        options={[
          { value: '', label: isFile ? 'Mine, or each Navidrome user’s own' : 'Mine' },
          ...users.map(({ name }) => ({ value: name, label: name })),
        ]}
        value={choices.owner}
        onChange={(owner) => onChange({ owner })}
      />
      {isFile && (
        <details>
          <summary>More choices</summary>
          <div className="stack">
            <Field
              label="Only this Navidrome user"
              value={choices.navidromeUser}
              onChange={(navidromeUser) => onChange({ navidromeUser })}
            />
            <Field
              label="The music’s old folder"
              hint="Only if its songs are not found without it."
              value={choices.oldFolder}
              onChange={(oldFolder) => onChange({ oldFolder })}
            />
            {choices.oldFolder && (
              <Field
                label="Its folder now"
                required
                value={choices.newFolder}
                onChange={(newFolder) => onChange({ newFolder })}
              />
            )}
            <ReadingFields value={choices.reading} onChange={(reading) => onChange({ reading })} />
          </div>
        </details>
      )}
    </>
  );
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
