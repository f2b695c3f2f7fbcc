# Each folder here holds what that release wrote. It must open for ever, so never make it again.
# Its keys are for these tests alone.

pkish-only {tcllib reads few of these formats} {
    cd [file join $::cases::support .. released 0.1.0]
    set file [open dicts.txt]
    fconfigure $file -encoding utf-8
    array set old [read $file]
    close $file

    proc kinds {items} {lmap {kind _} $items {set kind}}
    check {kinds [::pki::load chain.pem]} {certificate certificate crl certificate_request}
    check {::pki::load site.p12 secret} $old(loaded)
    check {::pki::load site.key secret} [list key $old(key)]
    check {::pki::load ed25519.jwk} [list key $old(ed25519)]
    check {::pki::matches [::pki::load ca.key secret] $old(ca)} true

    check {::pki::x509::verify_cert $old(cert) [list $old(ca)] -crls [list $old(crl)] -time 1900000000} true
    check {::pki::verify [::pki::sign hello $old(key)] hello $old(cert)} true
    check {::pki::export $old(loaded)} [::pki::export [::pki::load site.p12 secret]]
    check {
        set der [::pki::x509::create_cert $old(request) $old(ca) 1 1800000000 2000000000 0 [dict get $old(request) extensionRequest]]
        ::pki::x509::verify_cert [::pki::x509::parse_cert $der] [list $old(ca)] -host old.test -time 1900000000
    } true
}
