package require pki

pkish-only "tcllib has no issue" {
    set key [::pki::ec::generate]
    set root [::pki::x509::issue $key -subject CN=Root -profile ca]
    set leaf [::pki::x509::issue $key -ca [list $key $root] -names a.example]
    set spelled [string range [::pki::x509::parse_cert $leaf] 0 end]

    # Only the last few certificates stay decoded, so the first of these must be decoded again.
    set kept [lmap _ [lrepeat 100 {}] {::pki::x509::parse_cert $leaf}]

    check {::pki::x509::verify_cert [lindex $kept 0] $root} true
    check {string equal [lindex [dict get [::pki::x509::explain_cert [lindex $kept 1] $root] chain] 0] $spelled} 1
    check {::pki::x509::verify_cert [dict replace [lindex $kept 2] signature 00] $root} false

    # A dict has the names that were in force when it was made.
    check {
        set name $::pki::oids(2.5.29.17)
        set ::pki::oids(2.5.29.17) renamed
        set answers [list [string equal [lindex $kept 3] $spelled]]
        lappend answers [dict exists [::pki::x509::parse_cert $leaf] extensions renamed]
        set ::pki::oids(2.5.29.17) $name
        set answers
    } {1 1}
}
