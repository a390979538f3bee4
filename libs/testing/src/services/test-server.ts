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

interface ContainerKind {
  image: string;
  port: number;
  command: string[];
  environment?: Record<string, string>;
  /** A shell command that succeeds in the container once the server takes connections. */
  readyCheck: string;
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

/** The container outlives a stop, so that a restart finds its data. testcontainers removes it after the run. */
export async function startContainer(kind: ContainerKind): Promise<TestServer> {
  const { GenericContainer, getContainerRuntimeClient, Wait } = await import('testcontainers');
  // Docker would give a restarted container another port, and open it to the network.
  const port = await freePort();
  class LoopbackContainer extends GenericContainer {
    protected override beforeContainerCreated(): Promise<void> {
      this.hostConfig.PortBindings = {
        [`${kind.port}/tcp`]: [{ HostIp: '127.0.0.1', HostPort: String(port) }],
      };
      return Promise.resolve();
    }
  }
  const started = await new LoopbackContainer(kind.image)
    .withExposedPorts(kind.port)
    .withCommand(kind.command)
    .withEnvironment(kind.environment ?? {})
    .withWaitStrategy(Wait.forSuccessfulCommand(kind.readyCheck))
    .start();
  const container = (await getContainerRuntimeClient()).container.getById(started.getId());
  let running = true;
  const stop = async (signal = kind.stopSignal): Promise<void> => {
    if (!running) return;
    running = false;
    await container.kill({ signal });
    await container.wait();
  };
  const restart = async (): Promise<void> => {
    await stop();
    await started.restart();
    running = true;
  };
  return { port, isRunning: () => running, stop, restart };
}
