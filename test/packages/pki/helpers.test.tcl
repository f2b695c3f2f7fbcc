# The private helpers that scripts call, and ::pki::oids.
use-fixtures pki

check {lmap number {0 1 255 256 0x10000000000000000} {::pki::_bits $number}} {0 1 8 9 65}
check {::pki::_dec_to_hex 18446744073709551871} 100000000000000ff
check {lmap arguments {0 258 {258 32} {258 8}} {hex [::pki::_dec_to_ascii {*}$arguments]}} {{} 0102 00000102 0102}
check {list [::pki::_powm 65 17 3233] [::pki::_powm -2 3 5] [::pki::_powm 7 0 5]} {2790 2 1}
check {::pki::_powm 3 [expr {2**127 - 2}] [expr {2**127 - 1}]} 1
check {expr {[::pki::_random] < 2**64 && [::pki::_random] != [::pki::_random]}} 1
check {expr {[string length [::pki::_random -binary]] in {7 8}}} 1

check {hex [::pki::_pad_pkcs ab 64 1]} 0001ffffff006162
check {regexp {^\x00\x02[^\x00]{123}\x00ab$} [::pki::_pad_pkcs ab 1024]} 1
check {list [::pki::_pad_pkcs abcdef 64] [::pki::_pad_pkcs ab 64 0]} {abcdef ab}
check {lmap block {\0\0\0ab \0\1\xff\0ab \0\2x\0ab ab} {::pki::_unpad_pkcs $block}} {ab ab ab ab}
check-error {::pki::_unpad_pkcs \0\1\xffab} {Invalid padding, seperator byte is not 0x00}
check-error {::pki::_unpad_pkcs \0\2ab} {Invalid padding, no seperator byte found}

check {::pki::_encode_pem hello <a> </a>} "<a>\naGVsbG8=\n</a>\n"
check {::pki::_parse_pem "x\n<a>\naGVs\n bG8=\n</a>" <a> </a>} {data hello}
check {::pki::_parse_pem "<a>\nComment: a:b\nZone: c\n\naGVsbG8=\n</a>" <a> </a>} {ZONE c data hello COMMENT a:b}
check {::pki::_parse_pem plain <a> </a>} {data plain}
set locked [::pki::_encode_pem hello <a> </a> secret aes-128-cbc]
check {::pki::_parse_pem $locked <a> </a>} {error ENCRYPTED}
check {dict keys [::pki::_parse_pem $locked <a> </a> secret]} {DEK-INFO data PROC-TYPE}
check {string range [dict get [::pki::_parse_pem $locked <a> </a> secret] data] 0 4} hello

set name [unhex [der 31 [der 30 060355040a [der-text 13 Acme]]][der 31 [der 30 0603550403 [der-text 0c é]]]]
check {::pki::x509::_dn_to_list $name} {o Acme cn é}
check {::pki::x509::_dn_to_string $name} {O=Acme, CN=é}
check {::pki::x509::_list_to_dn {O Acme CN é}} $name
check {::pki::x509::_string_to_dn {O=Acme, CN=é}} $name
check {lmap dn {{X=1, cn = a, CN=b} O=Acme plain} {::pki::x509::_dn_to_cn $dn}} {a {} {}}
corrected {a comma is part of a value unless a label follows} {
    check {::pki::x509::_dn_to_cn {O=Acme, Inc., CN=Smith, John}} {Smith, John}
}

check {::pki::x509::_utctime_to_native 010909014640Z} 1000000000
check {::pki::x509::_generalizedtime_to_native 20010909014640Z} 1000000000
check {::pki::x509::_native_to_utctime 1000000000} 010909014640Z
corrected {40 is 2040} {
    check {::pki::x509::_utctime_to_native 400101000000Z} 2208988800
}

check {list [array size ::pki::oids] $::pki::oids(2.5.4.3)} {182 cn}
check {lmap oid {{2 5 4 3} 2.5.29.19 {1 2 3}} {::pki::_oid_number_to_name $oid}} {cn basicConstraints 1.2.3}
check {::pki::_oid_name_to_number CN} {2 5 4 3}
check-error {::pki::_oid_name_to_number colour} {Unable to convert OID colour to an OID value}
set ::pki::oids(2.5.4.97) organizationIdentifier
check {dict get [craft -name [der-name 61 [der-text 13 VAT]]] subject} ORGANIZATIONIDENTIFIER=VAT
corrected {additions are seen at once} {
    check {::pki::_oid_name_to_number organizationidentifier} {2 5 4 97}
    check {dict get [self-signed [key organizationIdentifier=VAT]] subject} ORGANIZATIONIDENTIFIER=VAT
}

# Scripts ask this to learn what their version of the package has.
check {list [info procs ::pki::x509::parse_cert] [info procs ::pki::nothing] [info procs ::lindex]} {::pki::x509::parse_cert {} {}}
