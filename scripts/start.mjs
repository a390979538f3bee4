import './prepare.mjs';

// npm runs scripts in the project's folder, but a relative path means the one that the person is in.
process.chdir(process.env['INIT_CWD'] ?? '.');
process.argv.splice(2, 0, 'serve');
await import(new URL('../dist/main.js', import.meta.url).href);
