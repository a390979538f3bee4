import { GoogleError, hasReason, isGoogleFault } from './google-error';
import type { AccessTokens } from './sign-in/access-tokens';
import { throwIfCancelled, unlessCancelled } from './transport/cancellation';
import { exchange, isSuccess, type ConnectionOptions, type Reply, type Request } from './transport/exchange';
import { withRetries, type Pacer } from './transport/pacer';
import { refusalOf } from './transport/refusals';

/** Runs just before each try, and stops the call by throwing. `isLate`: it is a resend, or has waited for its quota. */
export type BeforeSend = (isLate: boolean) => Promise<void>;

export interface Call<T> extends Request {
  /** What the call is about, for messages: "the folder abc". */
  subject: string;
  pacer: Pacer;
  cost: number;
  isWrite?: boolean;
  /** An error status that `read` understands. */
  alsoAccept?: number;
  beforeSend?: BeforeSend;
  read(reply: Reply): Promise<T>;
}

/** No connection was made, so nothing was sent. */
const NEVER_CONNECTED = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];

/** Takes every Drive and Sheets call through sign-in, pacing, retries and the reading of errors. */
export class Caller {
  constructor(
    private readonly connection: ConnectionOptions,
    private readonly tokens: AccessTokens,
  ) {}

  call<T>(call: Call<T>): Promise<T> {
    let hasRefreshed = false;
    let tries = 0;
    const attempt = async (): Promise<T> => {
      throwIfCancelled([this.connection.signal, call.signal]);
      const { token } = await unlessCancelled(this.tokens.current(), [call.signal]);
      const hasWaited = await call.pacer.take(call.cost, call.signal);
      await call.beforeSend?.(tries++ > 0 || hasWaited);
      try {
        return await this.send(call, token);
      } catch (error) {
        if (hasReason(error, 'automatedQueries')) call.pacer.slowDown();
        if (hasRefreshed || !isGoogleFault(error, 'sign-in-needed')) throw error;
        hasRefreshed = true;
        this.tokens.discard(token);
        return attempt();
      }
    };
    return withRetries(this.connection, attempt, call.signal);
  }

  private async send<T>(call: Call<T>, token: string): Promise<T> {
    let reply: Reply | undefined;
    try {
      const headers = { ...call.headers, Authorization: `Bearer ${token}` };
      reply = await exchange(this.connection, { ...call, headers });
      if (isSuccess(reply) || reply.status === call.alsoAccept) return await call.read(reply);
      throw await refusalOf(reply, call.subject, token);
    } catch (error) {
      reply?.close();
      if (!call.isWrite || !isGoogleFault(error, 'unavailable', 'bad-response', 'cancelled')) throw error;
      const { fault, message, status, reason } = error;
      const mayHaveLanded = !NEVER_CONNECTED.includes(reason ?? '');
      throw new GoogleError(fault, message, { status, reason, mayHaveLanded });
    }
  }
}
