import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/*
 * For a global install from git, npm prepares its temporary clone with a second npm that is global too. That one
 * installs no dependency, and leaves a link to the clone where the package is about to be unpacked. It would also delete
 * the dependencies unpacked so far, but a package with `bundleDependencies` is unpacked before any of them.
 */

const isGlobalFromGit =
  process.env['npm_config_global'] === 'true' && /[\\/]git-clone\w+$/.test(process.cwd());

/** The first npm runs the script again, so there is nothing to do under the second. */
export const isUnderSecondNpm = isGlobalFromGit && Boolean(process.env['_PACOTE_NO_PREPARE_']);

/** @returns {void} */
export function removeLinkToClone() {
  if (!isGlobalFromGit) return;
  const prefix = process.env['npm_config_global_prefix'] ?? '';
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'ledgerline');
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}
