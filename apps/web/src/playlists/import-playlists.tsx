import { messageOf, playlistNameOfFile } from '@ledgerline/domain';
import { Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ActionButton } from '../api/actions';
import { api } from '../api/client';
import { describeUndo, undoBatch, useAction } from '../api/queries';
import type { ImportSummary } from '../api/routes';
import { chooseFiles } from '../ui/browser';
import { Button } from '../ui/button';
import { Dialog, FormDialog, openDialog } from '../ui/dialog';
import { Field } from '../ui/fields';
import { Notice } from '../ui/states';
import { DETECTED, ImportReport, queryOfReading, ReadingFields, type Reading } from './import-report';

interface Draft {
  file: File;
  /** Only for a file that is one playlist. */
  playlistName?: string;
  summary?: ImportSummary;
  failure?: string;
}

const ONE_PLAYLIST: readonly ImportSummary['format'][] = ['m3u', 'pls', 'xspf', 'nsp'];

/** One at a time, so that a bad file stops no other. */
async function sendAll(drafts: readonly Draft[], reading: Reading, dryRun: boolean): Promise<Draft[]> {
  const sent: Draft[] = [];
  for (const { file, playlistName } of drafts) {
    try {
      const query = { name: file.name, playlistName, dryRun: String(dryRun), ...queryOfReading(reading) };
      const summary = await api.post('/api/imports', { ...query, body: file });
      const offered = ONE_PLAYLIST.includes(summary.format)
        ? (summary.nameInFile ?? playlistNameOfFile(file.name))
        : undefined;
      // A preview tells of the playlist under the name that is offered.
      if (dryRun && playlistName === undefined && summary.nameInFile !== null)
        sent.push(...(await sendAll([{ file, playlistName: offered }], reading, true)));
      else sent.push({ file, summary, playlistName: playlistName ?? offered });
    } catch (error) {
      sent.push({ file, playlistName, failure: messageOf(error) });
    }
  }
  return sent;
}

export function ImportPlaylists(): ReactNode {
  const preview = useAction(
    (files: File[]) =>
      sendAll(
        files.map((file) => ({ file })),
        DETECTED,
        true,
      ),
    {
      onSuccess: (drafts) => openDialog((close) => <ImportDialog previewed={drafts} onClose={close} />),
    },
  );
  return (
    <Button
      icon={Upload}
      busy={preview.isPending}
      onClick={() => chooseFiles('.m3u,.m3u8,.pls,.xspf,.nsp,.xml,.csv,.tsv,.txt,.jsonl', preview.mutate)}
    >
      Import
    </Button>
  );
}

function ImportDialog({ previewed, onClose }: { previewed: Draft[]; onClose: () => void }): ReactNode {
  const [drafts, setDrafts] = useState(previewed);
  const [reading, setReading] = useState(DETECTED);
  const retry = useAction(() => sendAll(drafts, reading, true), { onSuccess: setDrafts });
  const upload = useAction(() => sendAll(drafts, reading, false));
  const rename = (draft: Draft, playlistName: string): void =>
    setDrafts(drafts.map((one) => (one === draft ? { ...one, playlistName } : one)));

  if (upload.data) {
    return (
      <Dialog title="Imported" onClose={onClose} actions={<Button onClick={onClose}>Done</Button>}>
        {upload.data.map((draft, index) => (
          <FileReport key={index} {...draft}>
            <UndoImport
              batch={draft.summary?.batch ?? null}
              onUndone={upload.data.length === 1 ? onClose : undefined}
            />
          </FileReport>
        ))}
      </Dialog>
    );
  }
  return (
    <FormDialog
      title="Import"
      submitLabel="Import"
      action={upload}
      disabled={drafts.every(({ failure }) => failure)}
      onSubmit={upload.mutate}
      onClose={onClose}
    >
      {drafts.map((draft, index) => (
        <FileReport key={index} {...draft}>
          {draft.playlistName !== undefined && (
            <Field
              label="Name"
              required
              value={draft.playlistName}
              onChange={(name) => rename(draft, name)}
            />
          )}
        </FileReport>
      ))}
      {previewed.some(({ failure }) => failure) && (
        <>
          <ReadingFields value={reading} onChange={setReading} />
          <Button busy={retry.isPending} onClick={() => retry.mutate()}>
            Read again
          </Button>
        </>
      )}
    </FormDialog>
  );
}

function FileReport({ file, summary, failure, children }: Draft & { children: ReactNode }): ReactNode {
  return (
    <div className="import-report">
      <h3>{file.name}</h3>
      {failure && <Notice tone="danger">{failure}</Notice>}
      {summary && <ImportReport summary={summary} linked />}
      {children}
    </div>
  );
}

export function UndoImport({ batch, onUndone }: { batch: string | null; onUndone?: () => void }): ReactNode {
  return (
    batch !== null && (
      <div className="row">
        <ActionButton
          run={async () => {
            const outcome = await undoBatch(batch);
            onUndone?.();
            return outcome;
          }}
          done={describeUndo}
        >
          Undo this import
        </ActionButton>
      </div>
    )
  );
}
