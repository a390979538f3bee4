import { join } from 'node:path';
import { startApi } from '@ledgerline/api';
import { actorOf, messageWithHint, requireRole } from '@ledgerline/domain';
import { commandCaller, createSetupLink, readConfig } from '@ledgerline/library';
import { writeDemoLibrary } from '@ledgerline/media';
import { adoptTargets, queueScan } from '@ledgerline/sources';
import { folderAddress } from '../sources/address';
import { linkUrl, tell } from '../terminal/output';
import { hostUntilStopped, WORKERS } from './host';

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
    const caller = await commandCaller(library, user);
    requireRole(caller, 'admin');
    const trustedProxies = process.env['LEDGERLINE_TRUSTED_PROXIES'];
    const api = await startApi(library, queue, { host, port, trustedProxies });
    keep(api);

    if (demo) {
      const demoFolder = join(config.dataFolder, 'demo');
      await writeDemoLibrary(demoFolder);
      addresses.push(demoFolder);
    }
    if (addresses.length > 0)
      await queueScan(library, queue, {
        actor: actorOf(caller),
        targets: await adoptTargets(library, caller, addresses, {
          onAdded: ({ notes }) => notes.forEach((note) => tell(messageWithHint(note))),
        }),
      });
    for (const start of workers ? Object.values(WORKERS) : []) keep(await start(library, queue));

    const setup = await createSetupLink(library);
    tell(`Ledgerline is listening on ${api.url}`);
    if (setup) tell(`Open this link, which works once, to create the admin: ${linkUrl(setup, api.url)}`);
  });
}
