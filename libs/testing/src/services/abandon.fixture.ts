import { startRedis } from './redis';
import { tempFolder } from './temp-folders';

const { port } = await startRedis();
console.log(`left ${port} ${tempFolder()}`);
process.kill(process.pid, 'SIGKILL');
