use-fixtures bytes
check {package require asn} 0.8.4
package require pki
namespace path {::asn ::math::bignum}
check {llength [namespace eval asn {namespace export}]} 45

# Encoders.
check {lmap n {0 127 128 -128 -129 0x10000 -2147483649} {hex [asnInteger $n]}} \
    {020100 02017f 02020080 020180 0202ff7f 0203010000 0205ff7fffffff}
check {lmap n {9223372036854775807 -9223372036854775808} {hex [asnInteger $n]}} \
    {02087fffffffffffffff 02088000000000000000}
check-error {asnInteger 9223372036854775808} {Integer value to large to encode, use asnBigInteger}
check-error {asnInteger 1.5} {expected integer but got "1.5"}
check {hex [asnEnumeration 300]} 0a02012c
check {lmap n {0 128 -1 -129 -256 18446744073709551616} {hex [asnBigInteger [fromstr $n]]}} \
    {020100 02020080 0201ff 0202ff7f 0202ff00 0209010000000000000000}
check-error {asnBigInteger 5} {expected math::bignum value got "5"}
check {hex [asnBoolean yes][asnBoolean 0][asnNull]} 0101ff0101000500
check {lmap bits {{} 101 10101010 000000001} {hex [asnBitString $bits]}} {030100 030205a0 030200aa 0303070080}
check-error {asnBitString 12} {expected binary string but got "12" instead}
check {hex [asnObjectIdentifier {1 2 840 113549 0}]} 06072a864886f70d00
check {hex [asnObjectIdentifier {2 25 329800735698586629295641978511506172918}]} \
    06146983f09da7ebcfdee0c7a1a7b2c0948cc8f9d776
check-error {asnObjectIdentifier 1.2.3} {OID must have at least two subidentifiers.}
check-error {asnObjectIdentifier {3 1}} {First subidentifier must be 0,1 or 2}
check-error {asnObjectIdentifier {1 40}} {Second subidentifier must be between 0 and 39}
check-error {asnObjectIdentifier {1 2 -3}} {Malformed OID. Identifiers must be positive Integers.}
check {hex [asnOctetString \x00\xff][asnUTCTime 1Z][asnGeneralizedTime 2Z][asnEncodeString 14 a]} \
    040200ff1702315a1802325a140161
check {hex [asnNumericString {1 2}][asnPrintableString a?][asnIA5String @]} 12033120321302613f160140
check {hex [asnUTF8String a\u20ac\0][asnBMPString a\u20ac]} 0c0561e282ac001e04006120ac
check-error {asnNumericString a} {Illegal character in Numeric String.}
check-error {asnPrintableString *} {Illegal character in PrintableString.}
check-error {asnIA5String \xe9} {Illegal character in IA5String}
check-error {asnIA5String \0} {Illegal character in IA5String}
check {lmap text [list 12 ab a* \xe9] {hex [asnString $text]}} {12023132 13026162 1602612a 0c02c3a9}
check {list [defaultStringType] [defaultStringType BMP] [hex [asnString \xe9]] [defaultStringType]} \
    {UTF8 {} 1e0200e9 BMP}
check-error {defaultStringType utf8} {Invalid default string type. Should be one of BMP, UTF8}
check {hex [asnSequence][asnSequence a b][asnSequenceFromList {a b}][asnSet b a][asnSetFromList {b a}]} \
    300030026162300261623102626131026261
check {hex [string range [asnSequence [string repeat a 300]] 0 4]} 3082012c61
check {lmap command {asnApplication asnContext} {hex [$command 3 a]}} {430161 830161}
check {lmap command {asnApplicationConstr asnContextConstr asnChoice asnChoiceConstr} {hex [$command 3 a b]}} \
    {63026162 a3026162 83026162 a3026162}
check {lmap n {0 127 128 256 4294967296} {hex [asnLength $n]}} {00 7f 8180 820100 850100000000}
check-error {asnLength -1} {Negative length octet requested}
check {lmap words {3 {30 C C} {31 A 1} {200 PRIVATE 0} {20000 P P}} {hex [asnTag {*}$words]}} \
    {03 be 7f1f df8148 df819c20}
check-error {asnTag 3 context} {Unknown tag class "context"}
check-error {asnSequenceFromList} {wrong # args: should be "asnSequenceFromList lst"}
check-error {asnContextConstr} {wrong # args: should be "asnContextConstr contextNumber ?arg ...?"}

# Runs a decoder, and lists the data that is left and the variables `a`, `b` and `c` that it set.
proc decode {command digits args} {
    set data [unhex $digits]
    $command data {*}$args
    list [hex $data] {*}[lmap name {a b c} {if {![info exists $name]} continue; set $name}]
}
check {decode asnGetInteger 0203ff0000ee a} {ee -65536}
check {decode asnGetInteger 02087fffffffffffffff a} {{} 9223372036854775807}
check-error {decode asnGetInteger 020900ff00000000000001 a} {length information too long}
check {decode asnGetEnumeration 0a01ffee a} {ee -1}
check {decode asnGetBigInteger 020900ff00000000000001ee a} {ee {bignum 0 1 0 0 65280}}
check {decode asnGetBigInteger 0202ff00 a} {{} {bignum 1 256}}
check {list [decode asnGetBoolean 010101ee a] [decode asnGetBoolean 010100 a]} {{ee 1} {{} 0}}
check {decode asnGetNull 0500ee} ee
check {decode asnGetBitString 030307a080ee a} {ee 101000001}
check {decode asnGetBitString 030100 a} {{} {}}
check {decode asnGetObjectIdentifier 06032a8648ee a} {ee {1 2 840}}
check {decode asnGetObjectIdentifier 060c69ffffffffffffffffffff7f a} {{} {2 25 151115727451828646838271}}
check-error {decode asnGetObjectIdentifier 06022a86 a} {OID Data is incomplete, not enough octets.}
check {decode asnGetOctetString 04810141ee a} {ee A}
check {list [decode asnGetSequence 300141ee a] [decode asnGetSet 310141ee a]} {{ee A} {ee A}}
check {list [decode asnGetUTCTime 170141ee a] [decode asnGetGeneralizedTime 180141ee a]} {{ee A} {ee A}}
check-error {decode asnGetSequence 308041 a} {Indefinite length BER encoding not yet supported}
check {decode asnGetUTF8String 0c03e282acee a} "ee \u20ac"
check {decode asnGetBMPString 1e0420ac0041ee a} "ee \u20acA"
check {decode asnGetT61String 1403c26541ee a} "ee e\u0301A"
check {lmap tag {0c 12 13 14 16 1a} {decode asnGetString ${tag}0131ee a b}} \
    {{ee 1 UTF8String} {ee 1 NumericString} {ee 1 PrintableString} {ee 1 T61String} {ee 1 IA5String} {ee 1 VisibleString}}
check-error {decode asnGetString 040141 a} {Expected one of string types, but got 04}
check-error {decode asnGetString 1b0141 a} {invalid command name "asnGetGeneralString"}
check {decode asnGetContext a30141ee a} {41ee 3}
check {decode asnGetContext a30141ee a b c} {ee 3 A 1}
check {decode asnGetContext 830141ee a {} c} {41ee 3 0}
check {decode asnGetApplication 430141ee a b c} {ee 3 A 0}
check-error {decode asnGetContext 300141 a} {Expected Context, but got 30}
check-error {decode asnGetApplication a30141 a} {Expected Application, but got a3}
check {set data [asnBitString 101]; asnGetBitString data bits} 101
check {set data [asnInteger 5]x; asnGetInteger data data; set data} 5
check {set data [asnInteger 5]; catch {asnGetSequence data value}; hex $data} 0105
check-error {asnGetInteger data} {wrong # args: should be "asnGetInteger data_var int_var"}
check-error {decode asnGetBoolean 7e00 a} {Expected Boolean (0x01), but got 7e}
check-error {decode asnGetInteger 7e00 a} {Expected Integer (0x02), but got 7e}
check-error {decode asnGetBigInteger 7e00 a} {Expected Integer (0x02), but got 7e}
check-error {decode asnGetEnumeration 7e00 a} {Expected Enumeration (0x0a), but got 7e}
check-error {decode asnGetBitString 7e00 a} {Expected Bit String (0x03), but got 7e}
check-error {decode asnGetOctetString 7e00 a} {Expected Octet String (0x04), but got 7e}
check-error {decode asnGetObjectIdentifier 7e00 a} {Expected Object Identifier (0x06), but got 7e}
check-error {decode asnGetUTCTime 7e00 a} {Expected UTCTime (0x17), but got 7e}
check-error {decode asnGetGeneralizedTime 7e00 a} {Expected GeneralizedTime (0x18), but got 7e}
check-error {decode asnGetNumericString 7e00 a} {Expected Numeric String (0x12), but got 7e}
check-error {decode asnGetPrintableString 7e00 a} {Expected Printable String (0x13), but got 7e}
check-error {decode asnGetIA5String 7e00 a} {Expected IA5 String (0x16), but got 7e}
check-error {decode asnGetVisibleString 7e00 a} {Expected VisisbleString (0x1a), but got 7e}
check-error {decode asnGetT61String 7e00 a} {Expected T.61 String (0x14), but got 7e}
check-error {decode asnGetUTF8String 7e00 a} {Expected UTF8 String (0x0c), but got 7e}
check-error {decode asnGetBMPString 7e00 a} {Expected BMP String (0x1e), but got 7e}
check-error {decode asnGetSequence 7e00 a} {Expected Sequence (0x30), but got 7e}
check-error {decode asnGetSet 7e00 a} {Expected Set (0x31), but got 7e}
check-error {decode asnGetNull 7e00} {Expected NULL (0x05), but got 7e}

# Tags, lengths and bytes.
check {decode asnGetByte ff01 a} {01 255}
check {list [decode asnGetByte {} a] [decode asnPeekByte {} a] [decode asnPeekByte ff a 1]} {{{}} {{}} ff}
check {list [decode asnPeekByte ff01 a] [decode asnPeekByte ff01 a 1] [decode asnPeekByte ff01 a end]} \
    {{ff01 255} {ff01 1} {ff01 1}}
check {lmap count {2 4 0 -1} {decode asnGetBytes 414243 $count a}} {{43 AB} {{} ABC} {414243 {}} {414243 {}}}
check {lmap digits {05ee 820100ee 89010000000000000000} {decode asnGetLength $digits a}} \
    {{ee 5} {ee 256} {{} 18446744073709551616}}
check {lmap digits {05ee 820100ee} {decode asnGetBigLength $digits a}} {{ee 5} {ee {bignum 0 256}}}
check-error {decode asnGetLength 8201 a} {length information invalid, not enough octets left}
check {lmap digits {a301 5f810001 df1f 02} {decode asnPeekTag $digits a b c}} \
    {{a301 3 CONTEXT 1} {5f810001 128 APPLICATION 0} {df1f 31 PRIVATE 0} {02 2 UNIVERSAL 0}}
check {set data [unhex 5f810001]; asnPeekTag data number class style} 3
check {list [decode asnRetag a30100 0x30] [decode asnRetag 5f81000100 2] [decode asnRetag 800100 1]} \
    {300100 020100 010100}
check {decode asnRetag 830100 {0x9f 0x81 72}} 9f81480100
corrected "tcllib refuses the tags that asnTag makes" {
    check {list [decode asnRetag 830100 [asnTag 4]] [decode asnRetag 830100 [asnTag 200 C]]} {040100 9f81480100}
}

proc response {digits} {
    save response [unhex $digits]
    with-file response rb {asnGetResponse $channel data; list [hex $data] [hex [read $channel]]}
}
check {response 300141ee} {300141 ee}
check {response 30810141ee} {300141 ee}
check-error {response 040141} {unknown start tag 1 04}
check-error {response {}} {unknown start tag 0 }
check-error {response 3080} {length information too long (0)}
check-error {response 30850000000001} {length information too long (5)}

# A script's own decoder, inside the namespace.
proc asn::asnGetUniversalString {dataVar textVar} {
    upvar 1 $dataVar data $textVar text
    asnGetByte data tag
    asnGetLength data length
    asnGetBytes data $length bytes
    binary scan $bytes I* codes
    set text [join [lmap code $codes {format %c $code}] ""]
}
check {decode asnGetString 1c0400000041ee a b} {ee A UniversalString}

corrected "tag numbers from 31 take more than one octet (X.690 8.1.2.4)" {
    check {hex [asnContext 31 a]} 9f1f0161
    check {hex [asnApplicationConstr 200 a]} 7f81480161
    check {decode asnGetContext bf81000141ee a b c} {ee 128 A 1}
}
corrected "under the root 2, the second arc has no limit (X.690 8.19.4)" {
    check {hex [asnObjectIdentifier {2 999 3}]} 0603883703
    check {decode asnGetObjectIdentifier 0603883703 a} {{} {2 999 3}}
}
corrected "tcllib takes the tags of SEQUENCE and SET for the numbers 0 and 1" {
    check {decode asnRetag a00141 [asnTag 16 U C]} 300141
    check {decode asnRetag a00141 [asnTag 17 U C]} 310141
}
corrected "tcllib takes malformed data for a value" {
    check-error {decode asnGetOctetString 040541 a} {Expected 5 octets of contents, but the data ends after 1}
    check-error {decode asnGetContext a00541 a b} {Expected 5 octets of contents, but the data ends after 1}
    check-error {response 300541} {Expected 5 octets of contents, but the data ends after 1}
    check-error {decode asnGetBoolean 01020001 a} {Expected a Boolean of length 1, but got length 2}
    check-error {decode asnGetNull 050100} {Expected a NULL of length 0, but got length 1}
    check-error {decode asnGetBitString 030209ff a} {Expected a Bit String to start with a count of 0 to 7}
    check-error {decode asnGetBMPString 1e0120 a} {a string ends in the middle of a character}
    check-error {decode asnGetObjectIdentifier 06032a8001 a} {an OBJECT IDENTIFIER has a padded number}
}
corrected "tcllib's error names a variable of its own" {
    check-error {decode asnGetSequence {} a} {Expected Sequence (0x30), but the data has ended}
    check-error {decode asnGetSequence 30 a} {Expected a length, but the data has ended}
}
corrected "tcllib changes characters" {
    check {hex [asnIA5String \x7f]} 16017f
    check-error {asnOctetString \u20ac} [not-bytes "the data"]
}
corrected "a T61String without T.61's accents holds Latin-1" {
    check {decode asnGetT61String 1402e941 a} [list {} \u00e9A]
}
pkish-only "tcllib would not end" {
    check-error {decode asnPeekTag 1f81 a b c} {Expected the rest of a tag, but the data has ended}
}
