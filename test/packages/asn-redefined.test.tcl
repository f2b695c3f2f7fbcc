use-fixtures bytes
package require pki
namespace path ::asn

# Runs a script while an asn command is a proc, which can call the original as `original`.
proc redefining {name parameters body script} {
    rename ::asn::$name ::asn::original
    proc ::asn::$name $parameters $body
    try {uplevel 1 $script} finally {
        rename ::asn::$name {}
        rename ::asn::original ::asn::$name
    }
}
proc decoded {command hex} {
    set data [binary decode hex $hex]
    $command data value
    list [hex $value] [hex $data]
}
proc name {hex} {::pki::x509::_dn_to_string [binary decode hex $hex]}

# An indefinite length, which runs to the last two bytes.
set indefinite {
    upvar 1 $dataName data $lengthName length
    if {[string index $data 0] ne "\x80"} {return [original data length]}
    set data [string range $data 1 end-2]
    set length [string length $data]
}
check {redefining asnGetLength {dataName lengthName} $indefinite {decoded asnGetSequence 30800201050000}} {020105 {}}
check {redefining asnGetLength {dataName lengthName} $indefinite {decoded asnGetOctetString 04810161ff}} {61 ff}
check {redefining asnGetLength {dataName lengthName} $indefinite {
    set data [binary decode hex a18005000000]
    asnGetContext data number contents
    list $number [hex $contents]
}} {1 0500}
check {redefining asnGetLength {dataName lengthName} $indefinite {name 3180300806035504030c01610000}} CN=a
check-error {decoded asnGetSequence 30800201050000} {Indefinite length BER encoding not yet supported}

set shouting {upvar 1 $dataName data $textName text; original data text; set text [string toupper $text]}
check {redefining asnGetT61String {dataName textName} $shouting {decoded asnGetString 140161}} {41 {}}
check {redefining asnGetT61String {dataName textName} $shouting {
    name 310a3008060355040a140161310a300806035504030c0162
}} {O=A, CN=b}
check {redefining asnGetString {dataName textName} $shouting {name 310a300806035504030c0162}} CN=B
check {name 310a3008060355040a140161} O=a
check-error {redefining asnGetSet {a b} {error refused} {name 3100}} refused

# Whether a script calls a command, when it gives the same result either way.
proc calls {name script} {
    set ::isCalled 0
    set plain [uplevel #0 $script]
    set spy {set ::isCalled 1; uplevel 1 [list ::asn::original {*}$args]}
    expr {[redefining $name args $spy {uplevel #0 $script}] eq $plain ? $::isCalled : "differs"}
}
check {lmap name {asnGetByte asnGetBytes asnGetLength asnPeekByte} {calls $name {decoded asnGetInteger 02810105ff}}} \
    {1 1 1 0}
check {lmap name {asnGetByte asnGetBytes} {calls $name {decoded asnGetLength 820101}}} {1 1}
check {calls asnGetLength {decoded asnGetBigLength 05}} 0
check {calls asnPeekByte {decoded asnGetString 130161}} 1
check {calls asnPeekByte {set d \xbf\x21; list [asnPeekTag d a b c] $a $b $c}} 1
check {lmap name {asnPeekTag asnPeekByte asnGetBytes} {calls $name {set d \2\1a; asnRetag d 4; hex $d}}} {1 1 1}
check {lmap name {asnGetSet asnGetSequence asnGetObjectIdentifier asnGetUTF8String} {
    calls $name {name 310a300806035504030c0162}
}} {1 1 1 1}
check {lmap script {{asnSequence a} {asnContext 1 a} {asnString é} {asnBigInteger {bignum 0 5}} {asnInteger 1} asnNull} {
    calls asnLength $script
}} {1 1 1 1 0 0}
check {lmap name {asnEncodeString asnPrintableString asnIA5String} {calls $name {asnString a}}} {1 1 0}
check {list [calls asnSequenceFromList {asnSequence a b}] [calls asnSetFromList {asnSet a b}]} {1 1}
check {redefining asnLength length {binary format cS 0x82 $length} {hex [asnSequence [asnOctetString a]]}} \
    308200050482000161

pkish-only "tcllib has no decoder for a UniversalString, and would loop for ever" {
    check {redefining asnGetT61String {dataName textName} $shouting {name 310d300b06035504031c0400000061}} CN=a
    check-error {redefining asnGetSet {a b} {upvar 1 $b b_; set b_ {}} {name 3100}} \
        {asnGetSet must take what it reads from its variable}
}
