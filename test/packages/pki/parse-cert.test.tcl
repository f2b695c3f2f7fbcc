use-fixtures pki
set key [key CN=x]
set pem [::pki::x509::create_cert $key $key 1 0 1 0 {} 1]
set der [::pki::x509::create_cert $key $key 1 0 1 0 {}]
set certificate [::pki::x509::parse_cert $pem]

check {dict keys $certificate} [list subject extensions type raw issuer e data_signature_algo cert pubkey serial_number \
    pubkey_algo signature notAfter l notBefore signature_algo n version]
check {dict get $certificate raw} [hex $pem]
check {::pki::x509::parse_cert $der} [dict replace $certificate raw [hex $der]]
check {dict get [::pki::x509::parse_cert "# Főtanúsítvány\n$pem"] cert} [dict get $certificate cert]
check {string match *[dict get $certificate pubkey] [hex [::pki::public_key $key {} 0]]} 1

# A key of another type
set foreign [craft -key [der 30 [der 30 [der 06 2a8648ce3d0201] [der 06 2a8648ce3d030107]] [der 03 0004]]]
check {dict get $foreign pubkey_algo} 1.2.840.10045.2.1
check {dict exists $foreign n} 0
pkish-only {tcllib loops for ever on a unique identifier} {
    check {dict get [craft -uniqueIds [der 81 00ff][der 82 00ff]] subject} CN=crafted
}

# Names
proc common-name {value} {
    dict get [craft -name [der-name 03 $value]] subject
}
check {common-name [der-text 0c Łódź]} CN=Łódź
check {common-name [der-text 16 a@b]} CN=a@b
check {common-name [der 1e 014100f3]} CN=Łó
check {common-name [der 14 636166c265]} CN=cafe\u0301
check {dict get [craft -name [der-name 61 [der-text 13 VAT]]] subject} 2.5.4.97=VAT
corrected {every value is read} {
    check {common-name [der 1c 00000141000000f3]} CN=Łó
    check {common-name [der 14 4dfc6c6c6572]} CN=Müller
    check {common-name [der 03 00ff]} CN=#030200ff
    check {dict get [craft -name [der 30 [der 31 [der 30 0603550403 130161] [der 30 060355040b 130162]]]] subject} {CN=a + OU=b}
}

# Dates
proc validity {from to} {
    set certificate [craft -validity $from$to]
    list [dict get $certificate notBefore] [dict get $certificate notAfter]
}
check {validity [der-text 17 500101000000Z] [der-text 17 371231235959Z]} {-631152000 2145916799}
check {validity [der-text 18 19700101000000Z] [der-text 18 99991231235959Z]} {0 253402300799}
corrected {UTCTime runs to 2049, and the two forms mix} {
    check {validity [der-text 17 380101000000Z] [der-text 17 491231235959Z]} {2145916800 2524607999}
    check {validity [der-text 17 700101000000Z] [der-text 18 20500101000000Z]} {0 2524608000}
}

# parse
set bundle "a comment\n$pem[::pki::key $key][::pki::pkcs::create_csr $key {CN x} 1]"
append bundle [::pki::_encode_pem [::pki::public_key $key {} 0] {-----BEGIN PUBLIC KEY-----} {-----END PUBLIC KEY-----}]
set other "-----BEGIN NOTE-----\nAAAA\n-----END NOTE-----\n"
check {dict keys [::pki::parse $other$bundle]} {certificate key certificate_request public_key}
check {dict get [::pki::parse $bundle] key} [::pki::pkcs::parse_key [::pki::key $key]]
check {unhex [dict get [::pki::parse $pem] certificate raw]} [string map {-\nM -\n\nM \n- \n\n-} $pem]
check {llength [::pki::parse $pem$pem]} 4
check {::pki::parse nothing} {}
check-error {::pki::parse $other true} {Unable to parse key with type NOTE}
check-error {::pki::parse "-----BEGIN A-----\n-----END B-----"} {BEGIN and END types do not match (A and B)}

corrected {damage is reported} {
    check-error {::pki::parse [string range $pem$pem 0 end-40]} \
        {the PEM text is truncated: it has no "-----END CERTIFICATE-----" line}
    check-error {::pki::x509::parse_cert $der€} \
        {the certificate is DER that a channel in text mode has damaged: use ::pki::load, or the modes "rb" and "wb"}
    check-error {::pki::x509::parse_cert {}} {expected a certificate, but the input is empty}
    check-error {parsed-extension 551d0f 3000} \
        {cannot read the certificate: cannot read the keyUsage extension: expected BIT STRING but found SEQUENCE near byte 0} \
        {PKI DER MALFORMED}
}
