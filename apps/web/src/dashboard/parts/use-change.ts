import { messageOf, withoutCommands } from '@ledgerline/domain';
import type { UseMutationResult } from '@tanstack/react-query';
import { useAction } from '../../api';
import type { ActionOptions } from '../../api';

/** `useAction` for people without a terminal: a failure does not tell them what command to type. */
export function useChange<Answer, Input = void>(
  change: (input: Input) => Promise<Answer>,
  options?: ActionOptions<Answer, Input>,
): UseMutationResult<Answer, Error, Input> {
  return useAction(
    (input: Input) =>
      change(input).catch((cause: unknown) => {
        throw new Error(withoutCommands(messageOf(cause)), { cause });
      }),
    options,
  );
}

/** For state that no event announces, such as a job's progress. Polling pauses in a hidden tab. */
export function every(seconds: number): { refetchInterval: number; staleTime: number } {
  return { refetchInterval: seconds * 1000, staleTime: 0 };
}
