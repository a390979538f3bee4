import { spawnSync } from 'node:child_process';
import { tempFolder } from './temp-folders';
import { TestProcess, type ProcessOptions } from './test-process';

export type CommandLine = [command: string, args: readonly string[]];

const NAMESPACE = ['--mount', '--map-current-user', '--keep-caps'];
const MOUNT = `
for folder; do mount -t tmpfs -o size=192m,mode=700 none "$folder" || exit; done
echo mounted
exec sleep infinity`;
/** The second step takes what the first left, as when a file was removed between the two. */
const FILL = `
fallocate -l "$(df -B1 --output=avail "$0" | tail -n 1 | tr -d ' ')" "$0/.filler"
cat /dev/zero >> "$0/.filler"`;

/** Disks that can really be filled: a tmpfs over each folder, in a mount namespace that nothing else sees. */
export class SmallDisks {
  private constructor(
    private readonly holder: TestProcess,
    readonly folders: readonly string[],
    private readonly owner: ProcessOptions,
  ) {}

  static areAllowed(): boolean {
    return spawnSync('unshare', [...NAMESPACE, 'mount', '-t', 'tmpfs', 'none', tempFolder()]).status === 0;
  }

  /** Null where the system allows no such namespace. */
  static async mount(folders: readonly string[], owner: ProcessOptions = {}): Promise<SmallDisks | null> {
    const holder = new TestProcess('unshare', [...NAMESPACE, 'sh', '-c', MOUNT, 'sh', ...folders], owner);
    return holder.printed(/^mounted$/m).then(
      () => new SmallDisks(holder, folders, owner),
      () => null,
    );
  }

  /** The command line that runs this one where the disks are seen. */
  within(command: string, args: readonly string[]): CommandLine {
    const namespace = ['--target', String(this.holder.pid), '--user', '--mount', '--preserve-credentials'];
    return ['nsenter', [...namespace, command, ...args]];
  }

  /** Where this process finds a path that is on one of the disks. */
  outside(path: string): string {
    return `/proc/${this.holder.pid}/root${path}`;
  }

  async fill(folder: string): Promise<void> {
    const { stderr } = await this.run('sh', ['-c', FILL, folder]);
    if (!stderr.includes('No space left')) throw new Error(`${folder} could not be filled: ${stderr}`);
  }

  async free(folder: string): Promise<void> {
    await this.run('rm', [`${folder}/.filler`]);
  }

  unmount(): Promise<void> {
    return this.holder.kill();
  }

  private async run(...line: CommandLine): Promise<TestProcess> {
    const env = { PATH: process.env['PATH'], LC_ALL: 'C' };
    const command = new TestProcess(...this.within(...line), { ...this.owner, env });
    await command.exited();
    return command;
  }
}
