import { clearInterval, setInterval } from 'node:timers';
import './prepare.mjs';

// npm runs scripts in the project's folder, but a relative path means the one that the person is in.
process.chdir(process.env['INIT_CWD'] ?? '.');

// npm hands SIGTERM to a shell, which dies without passing it on.
const parent = process.ppid;
const orphanCheck = setInterval(() => {
  if (process.ppid === parent) return;
  clearInterval(orphanCheck);
  process.kill(process.pid, 'SIGTERM');
}, 500).unref();

process.argv.splice(2, 0, 'serve');
await import(new URL('../dist/main.js', import.meta.url).href);
