/** What passes between a TLS channel and the worker. */

import type { SecureVersion } from 'node:tls';

/** Node's options for a TLS context, with all files read. */
export interface ContextSettings {
  readonly minVersion: SecureVersion;
  readonly maxVersion: SecureVersion;
  readonly ciphers?: string;

  /** PEM, from which OpenSSL completes the chain of `cert`. It has no say in what is trusted. */
  readonly ca: string;
  readonly cert?: string;
  readonly key?: string;
  readonly passphrase?: string;
}

export interface HandshakeSettings {
  readonly context: ContextSettings;

  /** The name to ask for; empty for none. */
  readonly serverName: string;
  readonly timeout: number;
}

export interface HandshakeRequest extends HandshakeSettings {
  readonly kind: 'handshake';

  /** The id of the socket, and how many of its bytes the script has read. */
  readonly socket: number;
  readonly consumed: number;
}

/** Certificates are DER. */
export interface TlsSession {
  /** As the peer sent it, its own certificate first. */
  readonly chain: readonly Uint8Array[];
  readonly local: Uint8Array | undefined;
  readonly cipher: string;
  readonly version: string;
}

/** Each report adds to what is known of a handshake. A failure before the start lies in the settings. */
export interface HandshakeReport {
  hasStarted?: boolean;
  session?: TlsSession;
  failure?: string;
}
