use-fixtures pki
set key [key {}]
proc subject {names} {
    dict get [::pki::pkcs::parse_csr [::pki::pkcs::create_csr $::key $names]] subject
}

set der [::pki::pkcs::create_csr $key {O Acme CN www.example.com}]
set pem [::pki::pkcs::create_csr $key {O Acme CN www.example.com} true]
check {::pki::pkcs::parse_csr $der} [list l 512 subject {O=Acme, CN=www.example.com} e 65537 n [dict get $key n] type rsa]
check {::pki::pkcs::parse_csr $pem} [::pki::pkcs::parse_csr $der]
check {lindex [split $pem \n] 0} {-----BEGIN CERTIFICATE REQUEST-----}
check {string match *2a864886f70d0101050500* [hex $der]} 1
check {string match *2a864886f70d01010b0500* [hex [::pki::pkcs::create_csr $key {CN x} 0 sha256]]} 1

check {subject {cn a Ou b serialNumber 7}} {CN=a, OU=b, SERIALNUMBER=7}
check {subject {O {Acme, Inc.} CN Łódź}} {O=Acme, Inc., CN=Łódź}
check {subject {CN {DOMAIN\user} dnQualifier ab+cd=}} {CN=DOMAIN\user, DNQUALIFIER=ab+cd=}
check {subject {}} {}
check-error {subject {colour red}} {Unable to convert OID colour to an OID value}
check-error {::pki::pkcs::parse_csr [string map {Acme Acne} $der]} {CSR Signature check failed}

# extensionRequest, beside another attribute
set attributes [der a0 \
    [der 30 [der 06 2a864886f70d010907] [der 31 [der-text 13 challenge]]] \
    [der 30 [der 06 2a864886f70d01090e] [der 31 [der 30 [der-extension 551d11 [der 30 [der-text 82 a.example]]]]]]]
set body [der 30 020100 [der-name 03 [der-text 13 a]] [hex [::pki::public_key $key {} 0]] $attributes]
set signature [der 03 00 [hex [::pki::sign [unhex $body] $key]]]
set request [::pki::pkcs::parse_csr [unhex [der 30 $body [der 30 [der 06 2a864886f70d010105] 0500] $signature]]]
check {dict keys $request} {l subject e n type extensionRequest}
check {dict get $request extensionRequest} {subjectAltName {0 {dNSName a.example}}}

corrected {the key's length need not be a power of two} {
    check {dict get [::pki::pkcs::parse_csr [::pki::pkcs::create_csr [::pki::rsa::generate 384] {CN x}]] l} 384
}
corrected {a value cannot pose as two attributes} {
    check {subject {O {x, CN=victim}}} {O=x\, CN=victim}
    check {subject {O {x + CN=victim}}} {O=x \+ CN=victim}
}
corrected {email and DC are IA5Strings} {
    check {string match *[der-text 16 a@example.com]* [hex [::pki::pkcs::create_csr $key {email a@example.com}]]} 1
    check {string match *[der-text 16 example]* [hex [::pki::pkcs::create_csr $key {DC example}]]} 1
    check-error {subject {DC bücher}} {"bücher" must be ASCII: write an international domain in its xn-- form} {PKI NAME INVALID}
}
corrected {labels may be dotted, and each needs a value} {
    check {subject {2.5.4.97 VAT-1}} 2.5.4.97=VAT-1
    check {subject CN=x} CN=x
    check-error {subject CN} {a name must be a list of labels and values, such as {O Acme CN Alice}}
}
