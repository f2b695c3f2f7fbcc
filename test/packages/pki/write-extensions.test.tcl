use-fixtures pki
set key [key CN=Root]

# How one extension reads back from a certificate.
proc written {name words} {
    lindex [dict get [self-signed $::key -extensions [list $name $words]] extensions] end
}

pkish-only {tcllib writes four extensions, in one shape} {
    # Whatever the parsers give can be written, in a certificate or in a request.
    set parsed [list {*}{
        authorityKeyIdentifier {0 {keyIdentifier 0a0b authorityCertIssuer {directoryName CN=CA} authorityCertSerialNumber 128}}
        subjectKeyIdentifier {0 0011}
        keyUsage {1 {352 keyCertSign cRLSign decipherOnly}}
        certificatePolicies {0 {{policyIdentifier 1.2.3} {policyIdentifier 1.2.4 policyQualifiers {cps http://a/cps unotice {noticeRef {organization Ünion noticeNumbers {1 2}} explicitText {Read it}} 1.2.9 0500}}}}
        policyMappings {1 {1.2.1 1.2.2 1.2.1 1.2.3}}
        subjectAltName {0 {dNSName a.example iPAddress 192.0.2.1 iPAddress 2001:0db8:0000:0000:0000:0000:0000:0001 uniformResourceIdentifier spiffe://a/b rfc822Name a@b directoryName {O=Acme, CN=x} registeredID 1.2.3 otherName {1.2.3 a0030c0161} ediPartyName a1030c0161}}
        issuerAltName {0 {dNSName ca.example}}
        subjectDirectoryAttributes {0 {{type 2.5.4.6 values 13024652}}}
        id-ce-basicConstraints {0 1 2}
        basicConstraints {0 {1 2}}
        nameConstraints {1 {permittedSubtrees {{base {dNSName example} minimum 0} {base {iPAddress {10.0.0.0 255.0.0.0}} minimum 1 maximum 2}} excludedSubtrees {{base {dNSName {}} minimum 0}}}}
        policyConstraints {1 {requireExplicitPolicy 0 inhibitPolicyMapping 200}}
        extKeyUsage {0 {serverAuth 1.2.3}}
        cRLDistributionPoints {0 {{distributionPoint {fullName {uniformResourceIdentifier http://a/crl}} reasons {6 keyCompromise cACompromise}} {distributionPoint {nameRelativeToCRLIssuer CN=a} cRLIssuer {directoryName CN=b}}}}
        inhibitAnyPolicy {1 0}
        freshestCRL {0 {{distributionPoint {fullName {uniformResourceIdentifier http://a/delta}}}}}
        authorityInfoAccess {0 {{accessMethod id-ad-ocsp accessLocation {uniformResourceIdentifier http://a/ocsp}}}}
        subjectInfoAccess {0 {{accessMethod id-ad-caRepository accessLocation {directoryName CN=a}} {accessMethod 1.2.3 accessLocation {dNSName a}}}}
        privateKeyUsagePeriod {0 3000}
        2.25.329800735698586629295641978511506172918 {1 0500}
    }]
    check {dict get [self-signed $key -extensions $parsed] extensions} $parsed
    check {dict get [::pki::pkcs::parse_csr [::pki::pkcs::create_csr $key {CN x} 1 sha256 $parsed]] extensionRequest} $parsed
    check {::pki::pkcs::create_csr $key {CN x} 0 sha1 {}} [::pki::pkcs::create_csr $key {CN x}]

    # The short forms
    check {written subjectAltName {0 DNS a IP ::ffff:1.2.3.4 URI urn:a email a@b}} \
        {0 {dNSName a iPAddress 0000:0000:0000:0000:0000:ffff:0102:0304 uniformResourceIdentifier urn:a rfc822Name a@b}}
    check {written extKeyUsage {true serverAuth clientauth}} {1 {serverAuth clientAuth}}
    check {written keyUsage {1 {96 digitalSignature}}} {1 {1 digitalSignature}}
    check {written certificatePolicies {0 1.2.3 1.2.4}} {0 {{policyIdentifier 1.2.3} {policyIdentifier 1.2.4}}}
    check {written certificatePolicies {0 {policyIdentifier 1.2.3}}} {0 {{policyIdentifier 1.2.3}}}
    check {written cRLDistributionPoints {0 http://a/crl}} \
        {0 {{distributionPoint {fullName {uniformResourceIdentifier http://a/crl}}}}}
    check {written authorityInfoAccess {0 caIssuers http://a/ca}} \
        {0 {{accessMethod id-ad-caIssuers accessLocation {uniformResourceIdentifier http://a/ca}}}}
    check {written nameConstraints {1 excludedSubtrees {dNSName a iPAddress 10.0.0.0/9}}} \
        {1 {excludedSubtrees {{base {dNSName a} minimum 0} {base {iPAddress {10.0.0.0 255.128.0.0}} minimum 0}}}}
    check {written 2.5.29.14 {0 04:02:0A:0B}} {0 0a0b}

    # Key identifiers
    set hash [::sha1::sha1 -hex [unhex [dict get [self-signed $key] pubkey]]]
    check {written subjectKeyIdentifier {0 hash}} [list 0 $hash]
    check {written authorityKeyIdentifier {0 keyid}} [list 0 [list keyIdentifier $hash]]
    set ca [self-signed $key -ca 1 -extensions {subjectKeyIdentifier {0 0102}}]
    check {dict get [issue $key $ca -extensions {authorityKeyIdentifier {0 keyid}}] extensions} \
        {authorityKeyIdentifier {0 {keyIdentifier 0102}}}

    # Mistakes
    check-error {written subjectAltName {0 IP 1.2.3}} {"1.2.3" is not an IP address} {PKI NAME INVALID}
    check-error {written subjectAltName {0 dNSName}} {the subjectAltName type dNSName needs a value after it}
    check-error {written subjectAltName {0 {}}} {the subjectAltName extension should be "critical type name ?type name ...?"}
    check-error {written nameConstraints {1 permitted {dNSName a}}} {Unsupported nameConstraints field: permitted}
    check-error {written nameConstraints {1 permittedSubtrees {IP 10.0.0.0/33}}} \
        {"10.0.0.0/33" is not a network such as 192.0.2.0/24}
    check-error {written inhibitAnyPolicy {1 -1}} {expected a count of 0 or more but got "-1"} {PKI EXTENSION INVALID}
    check-error {written 1.2.3 {0 xyz}} {the value of the 1.2.3 extension must be pairs of hex digits}
    check-error {written 1.2.3 0} {the 1.2.3 extension should be "critical hex"}
    check-error {written 2.5.29.15 {0 0500}} \
        {cannot read the keyUsage extension: expected BIT STRING but found NULL near byte 0}
    check-error {::pki::pkcs::create_csr $key {CN x} 0 sha256 {authorityKeyIdentifier {0 keyid}}} \
        {a request has no CA whose key "keyid" could identify}
}
