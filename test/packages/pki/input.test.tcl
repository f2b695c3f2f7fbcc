use-fixtures pki
set key [::pki::pkcs::parse_key [::pki::key [key {}]]]
set pem [::pki::x509::create_cert [key CN=x] [key CN=x] 1 0 1 0 {} 1]
set der [::pki::x509::create_cert [key CN=x] [key CN=x] 1 0 1 0 {}]
set body [dict get [::pki::x509::parse_cert $der] cert]

pkish-only {tcllib reads only clean PEM} {
    # The ways in which PEM arrives
    proc mangled {text} {
        set wide [encoding convertto unicode [string map {\n \r\n} $text]]
        list [string map {\n \r\n} $text] [string map {\n \r} $text] \xef\xbb\xbf$text \ufeff$text \
            \xff\xfe$wide \xfe\xff\0[string range $wide 0 end-1] $wide \
            "  [string map {\n "\n  "} $text]" [string map {\n " "} $text] [string map {\n ""} $text] \
            [string map {\n "\u2003\n"} $text] \
            \"[string map {\n \\r\\n / \\/ + \\u002B} $text]\" [string map {\n \\\\n} $text]
    }
    proc framed {text} {
        concat [mangled $text] [list "0 s:CN=x\nBag Attributes: <No Attributes>\n$text\ndone" [binary encode base64 $text]]
    }
    check {lsort -unique [lmap text [framed $pem] {dict get [::pki::x509::parse_cert $text] cert}]} $body
    check {lsort -unique [lmap text [mangled $pem$pem] {llength [::pki::parse $text]}]} 4
    check {lsort -unique [lmap text [mangled [binary encode base64 -maxlen 64 $der]\n] {
        dict get [::pki::x509::parse_cert $text] cert
    }]} $body
    check {lsort -unique [lmap text [framed [::pki::key $key secret]] {::pki::pkcs::parse_key $text secret}]} [list $key]

    # Labels
    foreach label {{X509 CERTIFICATE} {TRUSTED CERTIFICATE}} {
        set relabelled [string map [list CERTIFICATE $label] $pem]
        check {dict get [::pki::x509::parse_cert $relabelled] cert} $body
        check {dict get [::pki::parse $relabelled] certificate cert} $body
    }
    set csr [::pki::pkcs::create_csr $key {CN x} 1]
    check {::pki::pkcs::parse_csr [string map {CERTIFICATE {NEW CERTIFICATE}} $csr]} [::pki::pkcs::parse_csr $csr]
    set public [::pki::public_key $key]
    check {::pki::pkcs::parse_public_key [string map {{ PUBLIC KEY-----} {}} $public]} [::pki::pkcs::parse_public_key $public]
    check {dict get [::pki::x509::parse_cert "-----BEGIN PRIVATE KEY-----\n<redacted>\n-----END PRIVATE KEY-----\n$pem"] cert} $body

    # The wrong thing is named, whether it is PEM or DER.
    foreach {text name} [list [::pki::key $key] {private key} $public {public key} $csr {certificate request} \
            [::pki::x509::create_crl [key CN=x] {}] CRL] {
        foreach format {pem der} {
            check-error {::pki::x509::parse_cert [::pki::export $text -format $format]} \
                "this is a $name, not a certificate" {PKI INPUT WRONG_KIND}
        }
    }
    check-error {::pki::pkcs::parse_key $der} {this is a certificate, not a private key}
    check-error {::pki::pkcs::parse_csr $der} {this is a certificate, not a certificate request}
    check-error {::pki::pkcs::parse_key "-----BEGIN DH PARAMETERS-----\n-----END DH PARAMETERS-----"} \
        {this is a PEM block of type DH PARAMETERS, not a private key}
    check-error {::pki::pkcs::parse_public_key {ssh-ed25519 AAAAC3Nza me@host.test}} \
        {this is an SSH public key: read it with ::pki::get or ::pki::load}
    check {::pki::pkcs::parse_key [::pki::export $key -format jwk]} $key
    foreach name {server.crt /etc/ssl/cert ~/a ./a ../a certs/server {C:\certs\my site.cer} {C:\certs\site} 0é.pem} {
        check-error {::pki::x509::parse_cert $name} {this looks like a file name: use ::pki::load} {PKI INPUT INVALID}
    }
    check-error {::pki::x509::parse_cert hello} {expected a certificate, but the input is neither PEM nor DER}

    # Damage
    check-error {::pki::x509::parse_cert [string range $pem 40 end]} {the PEM text is truncated or damaged in a BEGIN line}
    check-error {::pki::x509::parse_cert [string range [binary encode base64 $der] 0 99]} \
        {cannot read the certificate: the SEQUENCE at byte 0 is truncated} {PKI DER TRUNCATED}
    foreach damaged [list [string map {\r \n} $der] [encoding convertto utf-8 $der] [string map {\x82 \ufffd} $der]] {
        check-error {::pki::x509::parse_cert $damaged} \
            {the certificate is DER that a channel in text mode has damaged: use ::pki::load, or the modes "rb" and "wb"}
    }
    set locked [split [::pki::key $key secret] \n]
    check-error {::pki::pkcs::parse_key [join [lreplace $locked end-3 end-2] \n] secret} \
        {cannot read the private key: the SEQUENCE at byte 0 is truncated}
    # With d = 0d, a channel in text mode leaves a key that is well-formed, and wrong.
    set tiny [::pki::key {n 55 e 37 d 13 p 5 q 11} {} 0]
    check {dict get [::pki::pkcs::parse_key $tiny] d} 13
    check-error {::pki::pkcs::parse_key [string map {\r \n} $tiny]} "cannot read the private key: it is damaged:\
        its numbers do not belong together (was it read or written in text mode? DER needs \"rb\" and \"wb\")" {PKI KEY INVALID}
}
