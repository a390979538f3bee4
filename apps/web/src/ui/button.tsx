import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { classes } from './format';

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'secondary' | 'ghost' | 'danger';
  small?: boolean;
  icon?: LucideIcon;
  /** Shows a spinner, and takes no clicks. */
  busy?: boolean;
}

/** A link that should look like one takes the classes `button` and, say, `button-secondary`. */
export function Button(props: ButtonProps): ReactNode {
  const { variant = 'secondary', small, icon: Icon, busy, disabled, className, children, ...rest } = props;
  return (
    <button
      type="button"
      className={classes('button', `button-${variant}`, small && 'button-small', className)}
      disabled={disabled || busy}
      {...rest}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export interface IconButtonProps extends Omit<ButtonProps, 'children'> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ label, className, ...rest }: IconButtonProps): ReactNode {
  return (
    <Button
      variant="ghost"
      className={classes('button-icon', className)}
      aria-label={label}
      title={label}
      {...rest}
    />
  );
}
