import { Component } from 'react';
import type { ReactNode } from 'react';
import { ErrorState } from '../ui/states';

interface Props {
  /** The failure is forgotten when this changes. */
  resetKey: string;
  children: ReactNode;
}

interface State {
  error: unknown;
}

/** Keeps the music and the navigation going when a page fails, as when an upgrade has replaced its script. */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = { error: null };

  static getDerivedStateFromError(error: unknown): State {
    return { error };
  }

  override componentDidUpdate({ resetKey }: Props): void {
    if (this.state.error && resetKey !== this.props.resetKey) this.setState({ error: null });
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <ErrorState error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
