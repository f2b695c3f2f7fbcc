/** From a dict to the request that it was parsed from. */

import type { CertificateRequest } from '#engine/x509/request';
import type { TclDict } from '#tcl/values/dict';

/** tcllib's dict for a request has none of its bytes, so only the very dict that a parser gave is known. */
const byDict = new WeakMap<TclDict, CertificateRequest>();

export function rememberRequest(fields: TclDict, request: CertificateRequest): TclDict {
  byDict.set(fields, request);
  return fields;
}

export function findRequest(fields: TclDict): CertificateRequest | undefined {
  return byDict.get(fields);
}
