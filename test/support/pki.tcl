# Fixtures for the pki cases. Keys are small because tcllib is slow.

package require pki

set now [clock seconds]
set yesterday [expr {$now - 86400}]
set tomorrow [expr {$now + 86400}]

# A key with a subject. Each seed gives another key, and the same one every time.
proc key {subject {seed 0}} {
    if {![info exists ::keys($seed)]} {
        set ::keys($seed) [::pki::rsa::generate 512]
    }
    dict replace $::keys($seed) subject $subject
}

# A parsed certificate for `holder`, merged with the holder's key.
proc issue {holder ca args} {
    set options [dict merge [list -ca 0 -extensions {} -from $::yesterday -to $::tomorrow -serial 1] $args]
    dict with options {
        set der [::pki::x509::create_cert $holder $ca ${-serial} ${-from} ${-to} ${-ca} ${-extensions}]
    }
    dict merge $holder [::pki::x509::parse_cert $der]
}

proc self-signed {holder args} {
    issue $holder $holder {*}$args
}

proc hex {bytes} {
    binary encode hex $bytes
}

proc unhex {digits} {
    binary decode hex $digits
}

# Whether a certificate's signed part has these bytes, given in hex.
proc holds {certificate digits} {
    string match *$digits* [dict get $certificate cert]
}

# What follows builds, in hex, the DER that create_cert cannot.

proc der {tag args} {
    set contents [join $args ""]
    set length [expr {[string length $contents] / 2}]
    format [expr {$length < 128 ? "%s%02x%s" : $length < 256 ? "%s81%02x%s" : "%s82%04x%s"}] $tag $length $contents
}

proc der-text {tag text} {
    der $tag [hex [encoding convertto utf-8 $text]]
}

# A name from the last arc of each X.520 attribute, and its encoded value.
proc der-name {args} {
    der 30 {*}[lmap {arc value} $args {der 31 [der 30 [der 06 5504 $arc] $value]}]
}

proc der-extension {oid value {critical 0}} {
    der 30 [der 06 $oid] [expr {$critical ? "0101ff" : ""}] [der 04 $value]
}

# A self-signed certificate, parsed, with some of its fields given in hex.
proc craft {args} {
    set options [dict merge [list \
        -name [der-name 03 [der-text 13 crafted]] \
        -validity [der-text 17 200101000000Z][der-text 17 370101000000Z] \
        -extensions {} \
        -key [hex [::pki::public_key [key {}] {} 0]] \
        -uniqueIds {}] $args]
    set algorithm [der 30 [der 06 2a864886f70d01010b] 0500]
    dict with options {
        set extensions [expr {${-extensions} eq "" ? "" : [der a3 [der 30 {*}${-extensions}]]}]
        set body [der 30 a003020102 020101 $algorithm ${-name} [der 30 ${-validity}] ${-name} ${-key} \
            ${-uniqueIds} $extensions]
    }
    set signature [hex [::pki::sign [unhex $body] [key {}] sha256]]
    ::pki::x509::parse_cert [unhex [der 30 $body $algorithm [der 03 00 $signature]]]
}

# How parse_cert shows the value of one extension.
proc parsed-extension {oid value} {
    lindex [dict get [craft -extensions [list [der-extension $oid $value]]] extensions] end 1
}
