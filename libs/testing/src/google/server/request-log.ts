import { matches } from './messages';
import type { RequestMatcher, StandInRequest } from './messages';

export class RequestLog {
  private entries: StandInRequest[] = [];

  add(request: StandInRequest): void {
    this.entries.push(request);
  }

  /** Oldest first. */
  all(matcher?: RequestMatcher): StandInRequest[] {
    return this.entries.filter((request) => matches(request, matcher));
  }

  count(matcher?: RequestMatcher): number {
    return this.all(matcher).length;
  }

  get downloadedBytes(): number {
    return this.entries.reduce((sum, request) => sum + request.downloadedBytes, 0);
  }

  clear(): void {
    this.entries = [];
  }
}
