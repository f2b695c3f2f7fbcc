import type { SecureContext, TLSSocket } from 'node:tls';
import { errnoOf, systemError } from '#tcl/io/posix-error';
import { within } from '#tcl/io/sockets/connect.worker';
import { type Relay, relays } from '#tcl/io/sockets/socket.worker';
import type { Handlers } from '#tcl/io/worker/serve';
import type { ContextSettings, HandshakeReport, HandshakeRequest, TlsSession } from './messages';

export const tlsHandlers: Handlers<HandshakeRequest, HandshakeReport> = {
  async handshake(request, { report }) {
    try {
      const context = contextFor(request.context);
      report({ hasStarted: true });
      report({ session: await shakeHands(relays.get(request.socket) as Relay, request, context) });
    } catch (error) {
      report({ failure: errnoOf(error) ?? 'EPROTO' });
    }
  },
};

/** Making a context can take longer than a handshake, and a script mostly uses one. */
let lastContext: { readonly settings: string; readonly context: SecureContext } | undefined;

function contextFor(settings: ContextSettings): SecureContext {
  const key = JSON.stringify(settings);
  if (lastContext?.settings !== key) {
    // In an array, since Node takes an empty text to mean its own roots.
    const context = process.getBuiltinModule('node:tls').createSecureContext({ ...settings, ca: [settings.ca] });
    lastContext = { settings: key, context };
  }
  return lastContext.context;
}

async function shakeHands(relay: Relay, request: HandshakeRequest, secureContext: SecureContext): Promise<TlsSession> {
  const plain = await relay.connected;
  // A TLS server never speaks first, and what came in the clear must not pass for protected (RFC 3207 4.2).
  if (relay.received > request.consumed) throw systemError('SPOKE_FIRST');
  if (plain.readableEnded || plain.destroyed) throw systemError('ECONNRESET');
  const isAddress = process.getBuiltinModule('node:net').isIP(request.serverName) !== 0;
  const name = process.getBuiltinModule('node:url').domainToASCII(request.serverName).replace(/\.$/, '');
  const socket = process.getBuiltinModule('node:tls').connect({
    socket: plain,
    secureContext,
    // RFC 6066 3 allows neither an address nor a trailing dot.
    servername: isAddress ? '' : name,
    // The channel decides, and lets no data through until it has.
    rejectUnauthorized: false,
    checkServerIdentity: () => undefined,
  });
  relay.attach(socket);
  try {
    await within(
      request.timeout,
      new Promise((resolve, reject) => socket.on('secureConnect', resolve).on('error', reject)),
    );
  } catch (error) {
    socket.destroy();
    throw error;
  }
  return {
    chain: chainOf(socket),
    local: socket.getX509Certificate()?.raw,
    cipher: socket.getCipher().name,
    version: socket.getProtocol() ?? 'unknown',
  };
}

/** `getPeerCertificate` would give the path that OpenSSL built, and not what was sent. */
function chainOf(socket: TLSSocket): Uint8Array[] {
  const chain: Uint8Array[] = [];
  for (let next = socket.getPeerX509Certificate(); next; next = next.issuerCertificate) chain.push(next.raw);
  return chain;
}
