import { unavailable } from '@ledgerline/domain';
import { deferDeviceSync, previewDeviceSync, requestDeviceSync, syncDeviceNow } from '@ledgerline/transfer';
import { action, type CommandContext } from '../command-context';
import { onStopSignal } from '../terminal/input';
import { tell } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';
import { countsText, describePreview, problemText } from './describe';

export interface SyncFlags {
  dryRun?: boolean;
  background?: boolean;
  defer?: boolean;
}

const PROBLEMS_SHOWN = 20;

export const sync = action(async (context, name: string, flags: SyncFlags) => {
  const { library, caller, answer } = context;
  if (flags.background) {
    await answer(await requestDeviceSync(library, caller, name), (device) => [
      `A transcoder worker, as in "ledgerline serve", syncs "${device.name}" as soon as it sees it.`,
    ]);
  } else if (flags.dryRun ?? flags.defer) {
    await answer(await previewDeviceSync(library, caller, name), describePreview);
    if (!flags.defer) return;
    await deferDeviceSync(library, caller, name);
    tell('The sync is deferred. "ledgerline device resume NAME" starts it.');
  } else await syncHere(context, name);
});

async function syncHere({ library, caller, answer }: CommandContext, name: string): Promise<void> {
  const signal = onStopSignal(unavailable('The sync was stopped. What it wrote stays; sync again to go on.'));
  signal.addEventListener('abort', () => library.google.close());
  const bar = new ProgressBar('Writing');
  let told = 0;
  const status = await syncDeviceNow(library, caller, name, {
    signal,
    onWait: () => tell('Waiting for another sync of this device to finish.'),
    onProgress: (done, total) => bar.update(done, total),
    onProblem: (problem) => {
      if (++told <= PROBLEMS_SHOWN) bar.tell(problemText(problem));
    },
  }).finally(() => bar.stop());
  if (!status) return;

  const { counts, problems, error, hint } = status;
  if (told > PROBLEMS_SHOWN) tell(`"ledgerline device show NAME" lists more of the ${told} problems.`);
  await answer({ ...counts, problems }, () => [
    `${error === null ? 'Synced' : 'So far'}: ${countsText(counts)}.`,
  ]);
  if (error !== null) throw unavailable(error, hint);
}
