pkish-only {tcllib has no lint} {
    use-fixtures pki
    set key [::pki::ec::generate]
    set ca [list [::pki::x509::issue $key -subject CN=Root -profile ca] $key]
    proc codes {cert} {lmap finding [::pki::x509::lint $cert] {dict get $finding code}}
    proc codes-with {args} {codes [::pki::x509::issue [::pki::ec::generate] -ca $::ca -names a.test -force 1 {*}$args]}
    proc codes-of {extensions} {codes-with -extensions $extensions}

    foreach holder [list $key [::pki::ed25519::generate] [::pki::rsa::generate 2048]] {
        foreach profile {server client peer} {
            set names {*.a.test ::1 a_b.test a@a.test spiffe://a/b}
            check {codes [::pki::x509::issue $holder -names $names -profile $profile -ca $ca]} {}
        }
        check {codes [::pki::x509::issue $holder -names a.test]} {}
        check {codes [::pki::x509::issue $holder -subject CN=CA -profile ca]} {}
    }

    check {::pki::x509::lint [::pki::x509::issue $key -names a.test -days 826]} [list [list code lasts_too_long severity error \
        message "it lasts 826 days, where a server's may last 825 (Apple's TLS requirements)"]]
    check {list [codes-with -days 825] [codes-with -days 900 -profile client]} {{} {}}
    check {codes-with -not_before 2020-01-01} expired
    check {codes-with -not_before 2099-01-01 -not_after 2098-01-01} {not_yet_valid never_valid}
    check {codes-with -subject /C=France/CN=[string repeat a 65]} {bad_country attribute_length}
    check {codes-with -profile ca} ca_as_server
    check {codes [::pki::x509::issue $key -subject {CN=My Server}]} no_alternative_names
    foreach {extensions code} {
        {subjectAltName {0 DNS *.test}}            bad_wildcard
        {subjectAltName {0 DNS w*.a.test}}         bad_wildcard
        {subjectAltName {0 DNS 192.0.2.1}}         bad_alternative_name
        {subjectAltName {0 email nobody}}          bad_alternative_name
        {subjectAltName {0 URI /relative}}         bad_alternative_name
        {1.2.3 {1 0500}}                           unknown_critical_extension
        {subjectKeyIdentifier {1 hash}}            must_not_be_critical
        {inhibitAnyPolicy {0 0}}                   must_be_critical
        {2.5.29.32 {0 3000}}                       empty_extension
        {keyUsage {1 digitalSignature keyCertSign}} not_a_ca
        {keyUsage {1 keyEncipherment}}             usage_unfit_for_key
        {keyUsage {1 cRLSign}}                     usage_unfit_for_purpose
        {certificatePolicies {0 1.2.3 1.2.3}}      duplicate_policy
    } {
        check [list codes-of $extensions] $code
    }

    # What tcllib makes by default
    set old [self-signed [key CN=Old] -ca 1 -serial 0]
    check {codes $old} {weak_signature weak_key serial_not_positive no_subject_key_id ca_without_key_usage}
    check {codes [issue [key CN=a.test] $old -serial [expr {1 << 160}]]} \
        {weak_signature weak_key old_version serial_too_long no_alternative_names no_server_purpose}
    check {dict get [lindex [::pki::x509::lint $old] 0] severity} warning
    set twice [der-extension 2a03 0500]
    check {codes [craft -name [der-name 03 [der-text 13 a@b]] -extensions [list $twice $twice] \
        -validity [der-text 18 20200101000000Z][der-text 17 490101000000Z]]} {weak_key time_format duplicate_extension bad_string}

    # inspect tells the same.
    package require json
    set cert [issue [key CN=a.test] $old -to [clock add $now 100 days]]
    check {dict get [lindex [json::json2dict [::pki::inspect $cert -json]] 0] warnings} \
        [lmap finding [::pki::x509::lint $cert] {dict get $finding message}]
}
