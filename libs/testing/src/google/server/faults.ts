import { FAULTS, type FaultChoice, type FaultName } from './fault-catalogue';
import { matches, type RequestMatcher, type StandInRequest } from './messages';

export interface Injection {
  /** By default, any Drive or Sheets request that the fault fits; for a sign-in fault, the token request. */
  on?: RequestMatcher;
  /** How many requests fail: 1 by default, or `Infinity`. */
  times?: number;
  /** How many matching requests pass first. */
  skip?: number;
  when?: FaultChoice['when'];
}

type Rule = FaultChoice & { on: RequestMatcher | undefined; times: number; skip: number };

const SIGN_IN_FAULTS: readonly FaultName[] = ['invalid-grant', 'invalid-client'];

export class Faults {
  private rules: Rule[] = [];

  inject(fault: FaultName, { on, times = 1, skip = 0, when }: Injection = {}): void {
    this.rules.push({ fault, on, times, skip, when });
  }

  clear(): void {
    this.rules = [];
  }

  /** Uses up the first injected fault that is due for this request. */
  take(request: StandInRequest): FaultChoice | undefined {
    for (const rule of this.rules) {
      const isMeant =
        rule.on !== undefined || request.service !== 'oauth' || SIGN_IN_FAULTS.includes(rule.fault);
      if (rule.times <= 0 || !isMeant || !FAULTS[rule.fault].fits(request) || !matches(request, rule.on))
        continue;
      if (rule.skip-- > 0) continue;
      rule.times--;
      return rule;
    }
    return undefined;
  }
}
