import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../services/janitor';

/** The real ffmpeg, for LEDGERLINE_FFMPEG, behind a script that notes each start and can hold files back. */
export class GatedFfmpeg {
  private readonly folder = tempFolder();
  readonly path = join(this.folder, 'ffmpeg');
  private readonly log = join(this.folder, 'log');
  private readonly gate = join(this.folder, 'gate');

  constructor() {
    const script = [
      '#!/bin/sh',
      `echo "$*" >> '${this.log}'`,
      `while echo "$*" | grep -qsFf '${this.gate}'; do sleep 0.1; done`,
      'exec ffmpeg "$@"',
    ];
    writeFileSync(this.log, '');
    writeFileSync(this.path, `${script.join('\n')}\n`, { mode: 0o755 });
  }

  /** How many were started with `text` among their arguments. */
  starts(text = ''): number {
    const lines = readFileSync(this.log, 'utf8').split('\n');
    return lines.filter((line) => line !== '' && line.includes(text)).length;
  }

  /** Those with `text` among their arguments wait until `release`. */
  hold(text: string): void {
    writeFileSync(this.gate, text);
  }

  release(): void {
    rmSync(this.gate, { force: true });
  }
}
