import { parentPort } from 'node:worker_threads';
import { codeOf, messageOf } from '@ledgerline/domain';
import { Walk, type WalkRequest } from './walk';

/** A part is the JSON of a listing, which is quicker to take in than a copy of its objects. */
export type WalkMessage =
  { part: string } | { followedLink: boolean } | { message: string; code: string | null };

const send = (message: WalkMessage): void => parentPort?.postMessage(message);

parentPort?.on('message', (request: WalkRequest) => {
  const walk = new Walk(request, (part) => send({ part: JSON.stringify(part) }));
  try {
    walk.run();
    send({ followedLink: walk.followedLink });
  } catch (error) {
    send({ message: messageOf(error), code: codeOf(error) });
  }
});
