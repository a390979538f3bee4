import { conflict, messageWithHint, unavailable, type FieldValue } from '@ledgerline/domain';
import { writeTags, type TagWriteReport } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { onStopSignal } from '../terminal/input';
import { count, tell } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';
import { queryOfWords } from '../tracks/typed-query';

export const write = action(
  async ({ library, caller, answer }, words: readonly string[], dryRun?: boolean) => {
    const bar = new ProgressBar(dryRun ? 'Checking' : 'Writing');
    const report = await writeTags(library, caller, {
      query: queryOfWords(words),
      dryRun,
      signal: onStopSignal(
        unavailable('Writing was stopped, and no file is half written. Run it again to go on.'),
      ),
      onWait: () => tell('Waiting for a scan to finish.'),
      onProgress: (done, total) => bar.update(done, total),
    }).finally(() => bar.stop());
    await answer(report, describeReport);

    const first = report.files.find(({ refusal }) => refusal !== null);
    if (!first) return;
    const others = report.refused > 1 ? ` and ${count(report.refused - 1, 'other file')}` : '';
    throw conflict(
      `Cannot write ${first.location}${others}. ${others && 'The first: '}${first.refusal}`,
      first.hint,
    );
  },
);

function describeReport({ dryRun, written, refused, unchanged, files }: TagWriteReport): string[] {
  const shown = (value: FieldValue): string => (value === null ? '(blank)' : JSON.stringify(value));
  return [
    ...files.flatMap(({ location, changes, refusal, hint }) => [
      location,
      ...(refusal === null
        ? changes.map(({ field, from, to }) => `  ${field}: ${shown(from)} -> ${shown(to)}`)
        : [`  Refused. ${messageWithHint({ message: refusal, hint })}`]),
    ]),
    `${count(written, 'file')} ${dryRun ? 'would be written' : 'written'}, ${refused} refused, ${unchanged} with nothing to write.`,
  ];
}
