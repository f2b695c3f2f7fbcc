use-fixtures pki
set key [key {O=Acme, CN=Root}]
proc extensions {args} {
    dict get [self-signed $::key {*}$args] extensions
}
proc subject {text} {
    dict get [self-signed [key $text]] subject
}

set plain [self-signed $key -from 1000000000 -to 2000000000]
check {lmap name {version subject issuer notBefore notAfter extensions signature_algo} {dict get $plain $name}} \
    {1 {O=Acme, CN=Root} {O=Acme, CN=Root} 1000000000 2000000000 {} sha1WithRSAEncryption}
check {::pki::verify [unhex [dict get $plain signature]] [unhex [dict get $plain cert]] $key} true
check {lindex [split [::pki::x509::create_cert $key $key 1 0 1 0 {} yes] \n] end-1} {-----END CERTIFICATE-----}
foreach algo {sha256 sha256WithRSAEncryption} {
    check {dict get [::pki::x509::parse_cert [::pki::x509::create_cert $key $key 1 0 1 0 {} 0 $algo]] signature_algo} \
        sha256WithRSAEncryption
}
check {lmap serial {0 128 0089 0xff 1461501637330902918203684832716283019655932542975} {
    dict get [self-signed $key -serial $serial] serial_number
}} {0 128 89 255 1461501637330902918203684832716283019655932542975}

# From a request, under a CA whose key and certificate were joined either way
set ca [self-signed $key -ca 1]
set request [::pki::pkcs::parse_csr [::pki::pkcs::create_csr [key {} leaf] {CN leaf}]]
check {dict get [issue $request [concat $key $ca]] issuer} {O=Acme, CN=Root}
check {dict get [issue $request [concat $ca $key]] n} [dict get [key {} leaf] n]
check {dict get [issue $request [dict replace $ca subject CN=Renamed]] issuer} CN=Renamed

# Extensions
check {list [dict get $ca version] [dict get $ca extensions]} {3 {id-ce-basicConstraints {1 1 -1} basicConstraints {1 {1 -1}}}}
check {lindex [extensions -extensions {basicConstraints {false true 2}}] end} {0 {1 2}}
check {lindex [extensions -extensions {basicConstraints {true false}}] end} {1 {0 -1}}
check {extensions -extensions {subjectAltName {false dNSName a.example RFC822NAME b@example dnsname c.example}}} \
    {subjectAltName {0 {dNSName a.example rfc822Name b@example dNSName c.example}}}
set point {distributionPoint {name {type url value http://example.com/ca.crl}}}
check {extensions -extensions [list cRLDistributionPoints [list false $point]]} \
    {cRLDistributionPoints {0 {{distributionPoint {fullName {uniformResourceIdentifier http://example.com/ca.crl}}}}}}
check {dict keys [extensions -ca 1 -extensions [list \
    subjectAltName {0 dNSName a} cRLDistributionPoints [list 0 $point] keyUsage {1 keyCertSign}]]} \
    {id-ce-basicConstraints basicConstraints keyUsage cRLDistributionPoints subjectAltName}
check-error {extensions -extensions {colour {0 red}}} {Unknown extension: colour}
check-error {extensions -extensions {keyUsage {0 Flying}}} {Invalid key usage: flying}
check-error {extensions -extensions {subjectAltName {0 nickname x}}} {Unknown subjectAltName type: nickname}
check-error {extensions -extensions {cRLDistributionPoints {0 {distributionPoint {name {type dn value x}}}}}} \
    {Unsupported crlDistributionPointName choice: dn}

corrected {the id-ce- spellings work} {
    check {lindex [extensions -extensions {id-ce-basicConstraints {true true 0}}] end} {1 {1 0}}
    check {dict keys [extensions -ca 1 -extensions {id-ce-basicConstraints {1 1 0} id-ce-keyUsage {1 cRLSign}}]} \
        {keyUsage id-ce-basicConstraints basicConstraints}
}
corrected {isCA keeps an explicit depth} {
    check {lindex [extensions -ca 1 -extensions {basicConstraints {true true 3}}] end} {1 {1 3}}
}
corrected {extensions are DER} {
    check {holds [self-signed $key -extensions {basicConstraints {false false -1}}] [der-extension 551d13 3000]} 1
    check {holds [self-signed $key -extensions {keyUsage {true keyCertSign crlsign}}] [der-extension 551d0f 03020106 1]} 1
    check-error {extensions -extensions {keyUsage true}} {the keyUsage extension should be "critical usage ?usage ...?"} \
        {PKI EXTENSION INVALID}
}
corrected {dates from 2050 are GeneralizedTime} {
    check {dict get [self-signed $key -to 2840140800] notAfter} 2840140800
    check {holds [self-signed $key -from 2524607999 -to 2524608000] [der-text 17 491231235959Z][der-text 18 20500101000000Z]} 1
    check-error {self-signed $key -to 1700000000000} \
        {time 1700000000000 is outside the years 0 to 9999: give seconds, not milliseconds} {PKI TIME INVALID}
}

# Names
check {subject { cn = a ,o=b}} {CN=a, O=b}
check {subject {O=C++ Users}} {O=C++ Users}
corrected {values may hold commas and equals signs} {
    check {subject {O=Acme, Inc., CN=x}} {O=Acme, Inc., CN=x}
    check {subject {O=Acme\, Inc., CN=a=b}} {O=Acme, Inc., CN=a=b}
    check {holds [self-signed [key {O=x\, CN=victim}]] [der-name 0a [der-text 13 {x, CN=victim}]]} 1
    check {subject {CN=a + OU=b, O=c}} {CN=a + OU=b, O=c}
}
corrected {the issuer is the CA's subject, byte for byte} {
    set name [der-name 03 [der-text 0c Root]]
    check {holds [issue $request [dict merge [craft -name $name] [key CN=Root]]] $name} 1
}
corrected {the CA's key must be the certificate's} {
    set stranger [key {O=Acme, CN=Root} other]
    set mismatch {the CA's private key does not match the CA's certificate}
    check-error {issue $request [concat $ca $stranger]} $mismatch {PKI KEY MISMATCH}
    check-error {issue $request [concat $stranger [dict remove $ca d p q]]} \
        {the private key does not match the public key or certificate it is joined to} {PKI KEY MISMATCH}
}
corrected {mistakes are named} {
    check-error {extensions -extensions {cRLDistributionPoints {0 {colour red}}}} {Unsupported crlDistributionPoint option: colour}
    check-error {self-signed [dict remove $key subject]} {the request has no subject: add one, as in "dict set key subject CN=Alice"}
    check-error {subject Alice} {"Alice" is not a distinguished name such as "O=Acme, CN=Alice"} {PKI NAME INVALID}
    check-error {self-signed $key -serial 1f} {the serial number must be an integer, in decimal or after 0x}
}
