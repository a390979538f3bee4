import { join } from 'node:path';
import { startApi } from '@ledgerline/api';
import { userActor } from '@ledgerline/domain';
import { actingUser, adoptTargets, queueScan, readConfig } from '@ledgerline/library';
import { writeDemoLibrary } from '@ledgerline/media';
import { listUsers } from '@ledgerline/store';
import { folderAddress } from '../sources/address';
import { tell } from '../terminal/output';
import { hostUntilStopped } from './host';
import { WORKERS } from './workers';

export interface ServeFlags {
  host: string;
  port: number;
  workers: boolean;
  demo?: boolean;
}

export function serve(
  folders: readonly string[],
  { host, port, workers, demo }: ServeFlags,
  user?: string,
): Promise<void> {
  const config = readConfig(process.env);
  const addresses = folders.map(folderAddress);
  return hostUntilStopped(config, async ({ library, queue, keep }) => {
    const actor = userActor((await actingUser(library.store, user, 'admin')).id);
    const api = await startApi(library, queue, { host, port });
    keep(api);

    if (demo) {
      const demoFolder = join(config.dataFolder, 'demo');
      await writeDemoLibrary(demoFolder);
      addresses.push(demoFolder);
    }
    if (addresses.length > 0)
      await queueScan(library, queue, { actor, targets: await adoptTargets(library, actor, addresses) });
    for (const start of workers ? Object.values(WORKERS) : []) keep(await start(library, queue));

    tell(`Ledgerline is listening on ${api.url}`);
    if ((await listUsers(library.store)).length === 0) {
      tell(
        'The API needs a token. Make an account with "ledgerline user add NAME --admin --password-stdin",',
      );
      tell('then a token with "ledgerline token create NAME". The other commands work without either.');
    }
  });
}
