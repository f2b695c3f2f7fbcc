proc hex {bytes} {binary encode hex $bytes}
proc unhex {digits} {binary decode hex $digits}
proc header-of {packed} {zlib gunzip $packed -headerVar header; return $header}
set text [string repeat "hello \0\xff world " 500]

check {package require zlib} 2.0.1
check {list [zlib crc32 abc] [zlib crc32 c [zlib crc32 ab]] [zlib crc32 {}] [zlib crc32 {} 7]} {891568578 891568578 0 7}
check {list [zlib adler32 abc] [zlib adler32 c [zlib adler32 ab]] [zlib adler32 {}]} {38600999 38600999 1}
check {list [zlib crc32 abc -1] [zlib adler32 [string repeat \xff 10000]]} {899311407 3055807275}

check {list [hex [zlib deflate abc]] [hex [zlib compress abc 9]]} {4b4c4a0600 78da4b4c4a0600024d0127}
check {expr {[string length [zlib deflate $text 0]] > [string length $text]}} 1
check {lmap {pack unpack} {compress decompress deflate inflate gzip gunzip} {
    list [string equal [zlib $unpack [zlib $pack $text]] $text] [zlib $unpack [zlib $pack {}]] [zlib $unpack [zlib $pack a]junk]
}} {{1 {} a} {1 {} a} {1 {} a}}

set fields {comment hi crc 1 filename é.txt os 3 time 100 type text}
check {hex [zlib gzip abc -level 1 -header {filename a}]} 1f8b080800000000040061004b4c4a0600c241243503000000
check {header-of [zlib gzip abc -header $fields]} "$fields size 3"
check {header-of [zlib gzip abc -header {os 255}]} {crc 0 type binary size 3}
check {header-of [unhex 1f8b080c0000000000030200787961004b4c4a0600c241243503000000]} {crc 0 filename a os 3 type binary size 3}
corrected "RFC 1952 2.2: a file may have several members, and tclsh drops all but the first" {
    check {zlib gunzip [zlib gzip abc][zlib gzip def]} abcdef
}

check-error {zlib compress abc 10} {level must be 0 to 9} {TCL VALUE COMPRESSIONLEVEL}
check-error {zlib inflate [zlib deflate abc] 1} {buffer size must be 16 to 65536}
check-error {zlib decompress abc} {data error} {TCL ZLIB DATA}
check-error {zlib decompress [string range [zlib compress $text] 0 end-6]} {stream error} {TCL ZLIB STREAM}
check-error {zlib gunzip [string replace [zlib gzip abc] end-5 end-5 x]} {data error}
check-error {zlib gzip a -level} {wrong # args: should be "zlib gzip data ?-level level? ?-header header?"}
check-error {zlib gzip a -size 1} {bad option "-size": must be -header or -level}
corrected "tclsh passes some files that are cut short" {
    check {set packed [zlib gzip abc -header $fields]; lsort -unique [lmap _ [split $packed {}] {
        catch {zlib gunzip [set packed [string range $packed 0 end-1]]}
    }]} 1
}
pkish-only {tclsh cuts a name at a NUL} {
    check {dict get [header-of [zlib gzip a -header [list filename a\0b]]] filename} a?b
}
