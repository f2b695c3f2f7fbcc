proc hex {bytes} {binary encode hex $bytes}

# Packing
check {hex [binary format a3A3a* a b cd]} 6100006220206364
check {hex [binary format b5B*h3H* 10011 101 abc 123]} 19a0ba0c1230
check {hex [binary format cs2Sn {257} {1 2} -2 1]} 0101000200fffe01000000
check {hex [binary format iIwW 1 1 -2 18446744073709551615]} 0100000000000001feffffffffffffffffffffffffffffff
check {hex [binary format RQrq 1.5 1.5 1e300 NaN]} 3fc000003ff8000000000000ffff7f7f000000000000f87f
check {hex [binary format a2X3ax2@7a@1a ab c d e]} 6365000000000064
check {string length [binary format x300a300 a]} 600
check-error {binary format c2 1} {number of elements in list does not match count}
check-error {binary format c 1.0} {expected integer but got "1.0"}
check-error {binary format H2 g} {expected hexadecimal string but got "g" instead}
check-error {binary format a} {not enough arguments for all format specifiers}
check-error {binary format x*} {cannot use "*" in format string with "x"}
check-error {binary format z} {bad field specifier "z"}

# Unpacking
check {list [binary scan "ab \0cd" A4a* a b] $a $b} {2 ab cd}
check {list [binary scan \x81\x12\xff B*X*b3h2H* a b c d] $a $b $c $d} {4 100000010001001011111111 100 21 ff}
check {list [binary scan \xff\xff\xff\xff\x01 {cu X c X S @0 Iu c*} a b c d e] $a $b $c $d $e} {5 255 -1 -1 4294967295 1}
check {list [binary scan [string repeat \xff 8] {W @0 Wu @0 Q} a b c] $a $b $c} {3 -1 18446744073709551615 -NaN(7ffffffffffff)}
check {list [binary scan abc {a2 a2} a untouched] [info exists untouched]} {1 0}
check-error {binary scan a a} {not enough arguments for all format specifiers}
check-error {binary scan a @} {missing count for "@" field specifier}

# Text forms
check {list [binary encode base64 abcd] [binary encode base64 -maxlen 4 -wrapchar | abcdefg] [binary encode uuencode abcd]} "YWJjZA== YWJj|ZGVm|Zw== {\$86)C9`\n}"
check {list [binary decode base64 "YW\nJj ZA"] [binary decode hex {61 62 6}] [binary decode uuencode "#86)C\n!9```\n"]} {abcd ab abcd}
check-error {binary decode base64 -strict {YW Jj}} {invalid base64 character " " at position 2}
check-error {binary decode hex 6g} {invalid hexadecimal digit "g" at position 1}
check-error {binary encode base64 -maxlen -1 a} {line length out of range}
check-error {binary encode h a} {unknown subcommand "h": must be base64, hex, or uuencode}

# Encodings
check {lmap name {utf-8 unicode iso8859-1 ascii cp1252 iso8859-15 macRoman} {hex [encoding convertto $name é€]}} {c3a9e282ac e900ac20 e93f 3f3f e980 e9a4 8edb}
check {lmap name {shiftjis euc-jp big5} {encoding convertfrom $name [encoding convertto $name a\u4e4e]}} "a\u4e4e a\u4e4e a\u4e4e"
check {list [encoding convertfrom cp1252 \x80\x81] [encoding convertfrom koi8-r \xc1] [encoding convertfrom utf-8 \xc3\xa9\xff]} "\u20ac\u0081 \u0430 \u00e9\u00ff"
check {lmap name {cp437 cp850 cp852 iso8859-16} {hex [encoding convertto $name aéł\xa0]}} {61823fff 61823fff 618288ff 61e9b3a0}
check {hex [encoding convertto utf-8 \ud83d\ude00\0]} f09f988000
check-error {encoding convertto nope a} {unknown encoding "nope"}

# A fault of the format is reported ahead of a bad value.
check-error {binary format ii x} {not enough arguments for all format specifiers}
check-error {binary format iz x} {bad field specifier "z"}
check-error {binary format Hc2 x 1} {number of elements in list does not match count}

corrected "tclsh makes up the bytes of a last group that is cut short" {
    check-error {binary decode uuencode -strict #86} {short uuencode data}
}
