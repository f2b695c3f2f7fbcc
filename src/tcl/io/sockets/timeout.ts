const DEFAULT_SECONDS = 30;

/** The milliseconds that a server gets to make progress, where the script has set no limit. */
export function networkTimeout(): number {
  const seconds = Number(process.env.PKISH_NETWORK_TIMEOUT);
  return (seconds > 0 ? seconds : DEFAULT_SECONDS) * 1000;
}
