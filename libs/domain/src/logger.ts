type Write = (details: Readonly<Record<string, unknown>>, message: string) => void;

/** The part of pino's logger that the packages use. */
export interface Logger {
  debug: Write;
  info: Write;
  warn: Write;
  error: Write;
}

const ignore: Write = () => undefined;

export const SILENT_LOGGER: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
