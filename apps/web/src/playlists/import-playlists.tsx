import { counted, messageOf } from '@ledgerline/domain';
import { Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import type { ImportSummary } from '../api/routes';
import { pathTo } from '../lists/address';
import { chooseFiles } from '../ui/browser';
import { Button } from '../ui/button';
import { Dialog, openDialog } from '../ui/dialog';
import { Notice } from '../ui/states';

interface Outcome {
  name: string;
  summary?: ImportSummary;
  failure?: string;
}

const MOST_LISTED = 50;

/** One at a time, so that a bad file stops no other. */
async function importAll(files: File[]): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const file of files) {
    const { name } = file;
    try {
      outcomes.push({ name, summary: await api.post('/api/imports', { name, body: file }) });
    } catch (error) {
      outcomes.push({ name, failure: messageOf(error) });
    }
  }
  return outcomes;
}

export function ImportPlaylists(): ReactNode {
  const upload = useAction(importAll, {
    onSuccess: (outcomes) =>
      openDialog((close) => (
        <Dialog title="Import" onClose={close} actions={<Button onClick={close}>Done</Button>}>
          {outcomes.map((outcome) => (
            <Report key={outcome.name} {...outcome} />
          ))}
        </Dialog>
      )),
  });
  return (
    <Button
      icon={Upload}
      busy={upload.isPending}
      onClick={() => chooseFiles('.m3u,.m3u8,.pls,.xspf,.xml', upload.mutate)}
    >
      Import
    </Button>
  );
}

function Report({ name, summary, failure }: Outcome): ReactNode {
  const { playlists = [], unmatched = [] } = summary ?? {};
  return (
    <div className="import-report">
      <h3>{name}</h3>
      {failure && <Notice tone="danger">{failure}</Notice>}
      {summary && playlists.length === 0 && (
        <p>
          It holds no playlist. {counted(summary.added, 'entry was', 'entries were')} added to the library.
        </p>
      )}
      {playlists.map(({ id, name: title, outcome, tracks }) => (
        <p key={id}>
          <Link href={pathTo.playlist(id)}>{title}</Link> was{' '}
          {outcome === 'unchanged' ? 'here already' : outcome}
          {tracks !== null && `, with ${counted(tracks, 'track')}`}.
        </p>
      ))}
      {unmatched.length > 0 && (
        <Notice tone="warning">
          {counted(unmatched.length, 'entry was', 'entries were')} left out:
          <ul>
            {unmatched.slice(0, MOST_LISTED).map(({ text, reason }, index) => (
              <li key={index}>
                {text}: {reason}
              </li>
            ))}
          </ul>
        </Notice>
      )}
    </div>
  );
}
