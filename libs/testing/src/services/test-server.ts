import { freePort } from './machine';
import type { TestProcess } from './test-process';

export interface TestServer {
  readonly port: number;
  isRunning(): boolean;
  /** Cleanly, unless another signal is given. */
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** Stops it if it runs, and starts it on the same port with the same data. */
  restart(): Promise<void>;
}

interface ServerKind {
  launch(port: number): TestProcess;
  ready: RegExp;
  stopSignal: NodeJS.Signals;
}

const PORT_TRIES = 3;

export async function startServer(kind: ServerKind, triesLeft = PORT_TRIES): Promise<TestServer> {
  const port = await freePort();
  let running: TestProcess | undefined;
  const stop = async (signal = kind.stopSignal): Promise<void> => void (await running?.stop(signal));
  const restart = async (): Promise<void> => {
    await stop();
    running = kind.launch(port);
    await running.printed(kind.ready);
  };
  try {
    await restart();
    return { port, isRunning: () => running?.running ?? false, stop, restart };
  } catch (error) {
    await stop();
    // Another process can take the port before the server does.
    if (triesLeft > 1) return startServer(kind, triesLeft - 1);
    throw error;
  }
}
