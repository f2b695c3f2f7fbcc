use-fixtures channels

set text [string repeat "some words, and [string repeat {more } 3]\n" 9000]
set modes {compress decompress deflate inflate gzip gunzip}

# Feeds a stream in pieces of a size, and gives all that comes out.
proc through {stream data size} {
    set result {}
    for {set at 0} {$at < [string length $data]} {incr at $size} {
        $stream put [string range $data $at [expr {$at + $size - 1}]]
        while {[set piece [$stream get 5000]] ne ""} {append result $piece}
    }
    return $result
}

proc unpacking {mode bytes args} {
    zlib push $mode [reading $bytes -translation binary] {*}$args
}

# Streams
foreach {pack unpack} $modes {
    check {
        set s [zlib stream $pack -level 9]
        set packed [through $s $text 7000][$s add -finalize {}]
        $s close
        list [string equal [zlib $unpack $packed] $text] [info commands $s]
    } {1 {}}
    check {
        set s [zlib stream $unpack]
        list [string equal [through $s $packed 3] $text] [$s eof] [$s reset] [$s eof] [$s add [zlib $pack abc]]
    } {1 1 {} 0 abc}
    check {
        set s [zlib stream $pack]
        set u [zlib stream $unpack]
        list [$u add [$s add -flush one]] [$u add [$s add -fullflush two]] [$u eof] [$u add [$s add -finalize 3]] [$u eof]
    } {one two 0 3 1}
}
check {set s [zlib stream gzip]; $s put abc; $s checksum} [zlib crc32 abc]
check {
    set s [zlib stream decompress]
    $s put [zlib compress abcdef]
    list [$s get 2] [$s checksum] [$s eof] [$s get] [$s eof]
} [list ab [zlib adler32 ab] 0 cdef 1]
check-error {$s put more} {already past compressed stream end} {TCL ZIP CLOSED}
check-error {$s header} {only gunzip streams can produce header information} {TCL ZIP BADOP}
check-error {$s reset; $s add garbage} {data error} {TCL ZLIB DATA}
check-error {$s put -flush -finalize x} {"-flush", "-fullflush" and "-finalize" options are mutually exclusive}
check-error {set s [zlib stream deflate]; $s finalize; $s put x} {stream error} {TCL ZLIB STREAM}
check-error {zlib stream gunzip -level 1} {bad option "-level": no valid options}
check {
    set u [zlib stream gunzip]
    $u add [[zlib stream gzip -header {filename a.txt time 5}] add -finalize abc]
    list [dict get [$u header] filename] [dict get [$u header] time]
} {a.txt 5}

# Dictionaries
set packed [[zlib stream compress -dictionary abcdef] add -finalize abcdefabc]
check-error {set u [zlib stream decompress]; $u add $packed} {need dictionary} {TCL ZLIB NEED_DICT 136184406}
check {$u add -dictionary abcdef {}} abcdefabc
check-error {[zlib stream decompress -dictionary other] add $packed} {data error}
check-error {zlib decompress $packed} {need dictionary}
check {using [unpacking decompress $packed -dictionary abcdef] {read $ch}} abcdefabc
check {
    set s [zlib stream deflate -dictionary {first words}]
    set u [zlib stream inflate -dictionary {first words}]
    list [$u add [$s add -flush {first words}]] \
        [$u add -dictionary {second thoughts} [$s add -finalize -dictionary {second thoughts} {second thoughts}]]
} {{first words} {second thoughts}}

# Channels
foreach {pack unpack} $modes {
    check {
        using [open packed wb] {
            puts $ch before
            zlib push $pack $ch
            puts -nonewline $ch $text
            chan pop $ch
            puts $ch after
        }
        using [open packed rb] {
            list [gets $ch] [zlib push $unpack $ch] [string equal [read $ch] $text] [eof $ch] [chan pop $ch] [gets $ch]
        }
    } {before CH 1 1 {} after}
}
check {
    lassign [chan pipe] reader writer
    zlib push gzip $writer -header {filename piped}
    zlib push gunzip $reader
    puts $writer hello
    flush $writer
    fconfigure $writer -flush sync
    fconfigure $reader -blocking 0
    set line [gets $reader]
    fconfigure $reader -blocking 1
    close $writer
    using $reader {list $line [read $ch] [dict get [fconfigure $ch -header] filename] [fconfigure $ch -checksum]}
} [list hello {} piped [zlib crc32 hello\n]]
check {
    using [unpacking gunzip [zlib gzip $text]] {
        set sink [open copied wb]
        fcopy $ch $sink -command {set ::copied}
        vwait ::copied
        close $sink
    }
    string equal [slurp copied] $text
} 1
check-error {using [unpacking gunzip garbagegarbage] {read $ch}} {incorrect header check}
check-error {using [unpacking gunzip [string replace [zlib gzip abc] end-5 end-5 x]] {read $ch}} {incorrect data check}
check-error {using [reading {}] {zlib push gzip $ch}} {compression may only be applied to writable channels}
check-error {using [unpacking inflate {}] {seek $ch 0}} {error during seek on "CH": invalid argument}
corrected "tclsh never reports the end of data that is cut short, and refuses -limit" {
    check {using [unpacking gunzip [string range [zlib gzip abc] 0 end-8]] {list [read $ch] [eof $ch]}} {abc 1}
    check {using [unpacking inflate {}] {fconfigure $ch -limit 10; fconfigure $ch -limit}} 10
}
check {exec {*}[child {zlib push deflate stdout; puts abc}] > packed; zlib inflate [slurp packed]} abc\n
pkish-only "tclsh drops the output that a full pipe refuses" {
    check {
        lassign [chan pipe] reader writer
        foreach end [list $reader $writer] {fconfigure $end -blocking 0 -translation binary}
        puts -nonewline [zlib push deflate $writer -level 0] $text
        close $writer
        set received {}
        fileevent [zlib push inflate $reader] readable {
            append received [read $reader]
            if {[eof $reader]} {close $reader; set done 1}
        }
        vwait done
        string equal $received $text
    } 1
}
