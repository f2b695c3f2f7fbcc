/** The first lines of the examples. */

/** Makes `$key`, and `$core`: a certificate that it has signed for itself. */
export const MAKE_CORE = `set key [::pki::ed25519::generate]
set public [binary encode base64 [binary decode hex [dict get $key pubkey]]]
set core [::pki::scion::sign [dict create Comment "Core AS" CanIssue true \\
    Subject 1-ff00:0:110 Issuer 1-ff00:0:110 Version 1 TRCVersion 1 \\
    IssuingTime 1700000000 ExpirationTime 4000000000 \\
    SignAlgorithm ed25519 SubjectSignKey $public \\
    EncAlgorithm curve25519xsalsa20poly1305 SubjectEncKey ""] $key]`;

/** Goes on to make `$chain`, for an AS below the core. */
export const MAKE_CHAIN = `${MAKE_CORE}
set leaf [::pki::scion::sign \\
    [dict replace $core Subject 1-ff00:0:111 CanIssue false] $key]
set chain [::pki::scion::chain $leaf $core]`;
