package require pki
set plain [pki::rsa::generate 512]
set key [dict replace $plain type logged]
proc logEncrypt {mode block key overhead} {
    lappend ::calls [list encrypt $mode [string length $block] [binary encode hex [string range $block 0 1]] $overhead]
    pki::rsa::encrypt $mode $block $key $overhead
}
proc logDecrypt {mode block key} {
    lappend ::calls [list decrypt $mode [string length $block]]
    pki::rsa::decrypt $mode $block $key
}
proc calls {script} {set ::calls {}; list [uplevel 1 $script] {*}$::calls}
set pki::handlers(logged) {logEncrypt logDecrypt}

check {lrange $pki::handlers(rsa) 0 1} {::pki::rsa::encrypt ::pki::rsa::decrypt}
check {calls {expr {[pki::sign hello $key] eq [pki::sign hello $plain]}}} {1 {encrypt priv 64 0001 3}}
check {calls {pki::verify [pki::sign hello $plain] hello $key}} {true {decrypt pub 64}}
check {pki::verify [pki::sign hello $plain] other $key} false
check {calls {pki::decrypt -priv [pki::encrypt -pub hello $key] $key}} {hello {encrypt pub 64 0002 3} {decrypt priv 64}}
check {calls {string length [pki::encrypt -nopad -binary -priv ab $key]}} {64 {encrypt priv 2 6162 3}}
check {string trimleft [pki::rsa::decrypt pub [pki::rsa::encrypt priv abc $key] $key] \0} abc

# The procs may keep the secret to themselves.
proc hiddenEncrypt {mode block key overhead} {pki::rsa::encrypt $mode $block $::plain}
proc hiddenDecrypt {mode block key} {pki::rsa::decrypt $mode $block $::plain}
set pki::handlers(hidden) {hiddenEncrypt hiddenDecrypt}
check {pki::verify [pki::sign hello {type hidden l 512}] hello {type hidden l 512}} true
check {pki::decrypt -priv [pki::encrypt -pub hello $plain] {type hidden l 512}} hello
set hidden [dict replace [dict remove $plain d p q] type hidden subject CN=CA]
corrected "tcllib writes a request only for the type rsa" {
    check {dict get [pki::pkcs::parse_csr [pki::pkcs::create_csr $hidden {CN a} 1]] subject} CN=a
}
check {
    set request [pki::pkcs::parse_csr [pki::pkcs::create_csr $plain {CN a} 1]]
    expr {[pki::x509::create_cert $request $hidden 1 1 2 0 {}] eq
        [pki::x509::create_cert $request [dict replace $plain subject CN=CA] 1 1 2 0 {}]}
} 1

proc refuse {args} {error "no, thanks" {} MINE}
set pki::handlers(refusing) {refuse refuse}
check-error {pki::sign hello [dict replace $plain type refusing]} {no, thanks} MINE

check {
    set pki::handlers(logged) [list {*}$pki::handlers(logged) {*}[lrange $pki::handlers(rsa) 2 end]]
    expr {[pki::key $key] eq [pki::key $plain] && [pki::public_key $key] eq [pki::public_key $plain]}
} 1

check {
    set own $pki::handlers(rsa)
    set pki::handlers(rsa) {logEncrypt logDecrypt}
    calls {string length [pki::sign hello $plain]}
} {64 {encrypt priv 64 0001 3}}
set pki::handlers(rsa) $own

corrected "tcllib 0.20 always passes four arguments" {
    proc older {mode block key} {pki::rsa::encrypt $mode $block $::plain}
    set pki::handlers(older) {older hiddenDecrypt}
    check {pki::verify [pki::sign hello {type older l 512}] hello $plain} true
}

pkish-only "tcllib has none of these" {
    check {
        set root [pki::x509::issue $hidden -profile ca -force 1]
        set leaf [pki::x509::issue [pki::ec::generate] -ca [list $root $hidden] -names a.test -force 1]
        list [pki::x509::verify_cert $leaf $root] [pki::get crl [pki::x509::create_crl [list $root $hidden] {}] issuer]
    } {true CN=CA}
    check-error {pki::export $hidden} \
        {the private key cannot leave the handler of type hidden: ::pki::public_key gives its public half} \
        {PKI KEY NOT_EXPORTABLE}
    check-error {pki::sign hello $hidden sha1-pss} \
        {the handler of type hidden cannot do PSS: handlers have only PKCS#1 v1.5 padding}
    check-error {pki::pkcs::create_csr {type hidden l 512} {CN a}} {Key does not contain an element n}
    check-error {pki::sign hello [dict replace $plain type unheard]} {Unsupported key type: unheard}
}
