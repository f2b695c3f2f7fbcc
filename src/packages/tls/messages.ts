/** What passes between a TLS channel and the worker. */

import type { SecureVersion } from 'node:tls';

/** Node's options for a TLS context, with all files read. */
export interface ContextSettings {
  readonly isServer?: boolean;
  readonly minVersion: SecureVersion;
  readonly maxVersion: SecureVersion;
  readonly ciphers?: string;

  /** PEM, from which OpenSSL completes the chain of `cert`, and which a server names to clients. It has no say in what is trusted. */
  readonly ca: string;
  readonly cert?: string;
  readonly key?: string;
  readonly passphrase?: string;
  readonly dhparam?: string;
}

export interface ClientRole {
  readonly isServer: false;

  /** The name to ask for; empty for none. */
  readonly serverName: string;
}

export interface ServerRole {
  readonly isServer: true;
  readonly clientCertificate: 'unwanted' | 'requested' | 'required';
}

export interface HandshakeSettings {
  readonly context: ContextSettings;
  readonly role: ClientRole | ServerRole;
  readonly timeout: number;
}

export interface HandshakeRequest extends HandshakeSettings {
  readonly kind: 'handshake';

  /** The id of the socket. */
  readonly socket: number;

  /** What the peer has sent that the script has not read. */
  readonly unread: Uint8Array;
}

export type TlsRequest = HandshakeRequest | { readonly kind: 'checkContext'; readonly context: ContextSettings };

/** Certificates are DER. */
export interface TlsSession {
  /** As the peer sent it, its own certificate first. */
  readonly chain: readonly Uint8Array[];
  readonly local: Uint8Array | undefined;
  readonly cipher: string;
  readonly version: string;
}

/** The outcome of a request: a context that is usable, a session, or Node's code for a failure. */
export interface TlsReport {
  isUsable?: boolean;
  session?: TlsSession;
  failure?: string;
}
