import { tempFolder } from './janitor';
import { startRedis } from './redis';

const { port } = await startRedis();
console.log(`left ${port} ${tempFolder()}`);
process.kill(process.pid, 'SIGKILL');
