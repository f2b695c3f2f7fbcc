use-fixtures channels

proc lines {channel} {
    set lines {}
    while {[gets $channel line] >= 0} {lappend lines $line}
    return $lines
}

# What a script leaves in the file `output`, which is open as `ch`.
proc written {script args} {
    set channel [open output w]
    fconfigure $channel -encoding utf-8 {*}$args
    using $channel $script
    slurp output
}

# open.
check {lmap mode {w a r+ w+ a+ WRONLY {WRONLY APPEND} {RDWR TRUNC}} {
    using [open [spill f abc] $mode] {puts -nonewline $ch X}
    slurp f
}} {X abcX Xbc X abcX Xbc abcX X}
check {using [open [spill f abc] a] {list [tell $ch] [seek $ch 0] [puts -nonewline $ch X]}; slurp f} abcX
check {close [open private w 0600]; file attributes private -permissions} 00600
check {using [open f rb] {fconfigure $ch}} \
    {-blocking 1 -buffering full -buffersize 4096 -encoding binary -eofchar {} -translation lf}
check-error {open missing} {couldn't open "missing": no such file or directory} {POSIX ENOENT {no such file or directory}}
check-error {open f {WRONLY CREAT EXCL}} {couldn't open "f": file already exists}
check-error {open . w} {couldn't open ".": illegal operation on a directory}
check-error {open f rw} {illegal access mode "rw"}
check-error {open f CREAT} {access mode must include either RDONLY, WRONLY, or RDWR}
check-error {open "a\0b"} "couldn't open \"a\0b\": filename is invalid on this platform"

# gets and read.
check {using [reading a\n\nb] {list [gets $ch] [gets $ch line] [eof $ch] [gets $ch] [eof $ch] [gets $ch line]}} {a 0 0 b 1 -1}
check {using [reading abc] {list [read $ch 3] [eof $ch] [read $ch 1] [eof $ch]}} {abc 0 {} 1}
check {using [reading a\n\n] {read -nonewline $ch}} a\n
check {using [reading [string repeat a 100000]\nb] {list [string length [gets $ch]] [tell $ch]}} {100000 100001}
check-error {read stdin -1} {expected non-negative integer but got "-1"}
check-error {read} {wrong # args: should be "read channelId ?numChars?" or "read ?-nonewline? channelId"}
check-error {gets stdout} {channel "stdout" wasn't opened for reading}
check-error {puts stdin a} {channel "stdin" wasn't opened for writing}
check-error {eof nothing} {can not find channel named "nothing"} {TCL LOOKUP CHANNEL nothing}
check-error {chan puts a b c} {wrong # args: should be "chan puts ?-nonewline? ?channelId? string"}

# Line ends, wherever the buffer splits them.
foreach size {1 2 3 4096} {
    check "lmap mode {auto lf cr crlf} {using \[reading a\\nb\\rc\\r\\nd -translation \$mode -buffersize $size\] {lines \$ch}}" \
        [list {a b c d} [list a b\rc\r d] [list a\nb c \nd] [list a\nb\rc d]]
    check "using \[reading a\\r\\n\\xe2\\x82\\xac\\rb -buffersize $size\] {list \[read \$ch 3\] \[read \$ch\]}" \
        [list a\n\u20ac \nb]
}
check {lmap mode {auto cr crlf} {written {puts $ch a} -translation $mode}} [list a\n a\r a\r\n]

# Encodings.
check {written {puts -nonewline $ch \u00e9\u20ac} -encoding iso8859-1} \xe9?
check {written {puts $ch \u00e9; fconfigure $ch -encoding unicode; puts $ch \u00e9}} \xc3\xa9\n\xe9\0\n\0
check {using [reading \n\x01\n\0a\0 -encoding unicode] {lines $ch}} [list \u010a a]
check {using [reading \xc3\xa9\n\xc3\xa9] {list [gets $ch] [fconfigure $ch -translation binary] [read $ch]}} \
    [list \u00e9 {} \xc3\xa9]
check {using [reading a\xff\xc3] {read $ch}} a\xff\xc3

# The end-of-file character.
check {using [reading a\nb\x1ac -eofchar \x1a] {list [lines $ch] [tell $ch] [fconfigure $ch -eofchar {}] [read $ch]}} \
    [list {a b} 3 {} \x1ac]
check {written {puts $ch a} -eofchar z} a\nz

# Buffering.
check {lmap mode {full line none} {
    written {puts $ch a; set size [file size output]} -buffering $mode
    set size
}} {0 2 2}
check {written {set sizes [lmap count {4 1 1} {puts -nonewline $ch [string repeat \u00e9 $count]; file size output}]} \
    -buffersize 10; set sizes} {0 10 10}
check {using [reading abc\ndef] {gets $ch; list [chan pending input $ch] [chan pending output $ch]}} {3 -1}

# seek, tell and truncate.
check {using [reading abcdefgh] {
    list [seek $ch 3] [read $ch 2] [seek $ch -1 current] [read $ch 1] [seek $ch -2 end] [read $ch] [tell $ch]
}} {{} de {} e {} gh 8}
check {using [open [spill f abc\ndef\n] r+] {gets $ch; puts -nonewline $ch X; gets $ch}; slurp f} abc\nXef\n
check {using [open [spill f abcdef] r+] {read $ch 3; chan truncate $ch; chan truncate $ch 4}; slurp f} abc\0
check-error {using [reading a] {seek $ch -1}} {error during seek on "CH": invalid argument}
check-error {seek stdin 0 middle} {bad origin "middle": must be start, current, or end}

# fconfigure.
check {using [open f w+] {fconfigure $ch -eofchar {a b} -trans {cr crlf}; lrange [fconfigure $ch] 8 end}} \
    {-eofchar {a b} -translation {cr crlf}}
check {using [open f] {fconfigure $ch -buffersize 0; fconfigure $ch -buffersize}} 1
check-error {fconfigure stdin -b} \
    {bad option "-b": should be one of -blocking, -buffering, -buffersize, -encoding, -eofchar, or -translation}
check-error {fconfigure stdin -buffering some} {bad value for -buffering: must be one of full, line, or none}
check-error {fconfigure stdin -eofchar \x80} {bad value for -eofchar: must be non-NUL ASCII character}
check-error {chan configure stdin a b c} {wrong # args: should be "chan configure channelId ?-option value ...?"}

# Pipes that do not block.
check {
    lassign [chan pipe] from to
    fconfigure $to -translation binary -buffering none
    fconfigure $from -blocking 0 -encoding utf-8
    set seen [lmap bytes {a b\r \n\xc3 \xa9\n} {puts -nonewline $to $bytes; list [gets $from] [fblocked $from]}]
    close $to
    using $from {lappend seen [read $ch] [eof $ch]}
} [list {{} 1} {ab 0} {{} 1} [list \u00e9 0] {} 1]
check-error {lassign [chan pipe] from to; close $from; using $to {puts $ch a; flush $ch}} {error flushing "CH": broken pipe}

# fcopy.
check {written {set count [fcopy [set from [reading a\r\nbcd]] $ch -size 3]; close $from}} a\nb
check {written {fcopy [set from [reading \xc3\xa9]] $ch; close $from} -encoding iso8859-1} \xe9
check {written {
    fcopy [set from [reading abc]] $ch -command {set copied}
    set refusals [list [catch {gets $from}] [catch {puts $ch a}] [catch {flush $ch}] [catch {fcopy $from $ch}]]
    vwait copied
    close $from
}; list $copied $refusals [slurp output]} {3 {1 1 1 1} abc}
check {written {
    set filter [open |cat r+]
    fcopy [set from [reading [string repeat abc\n 100000]]] $filter -command {apply {count {close $::filter write}}}
    fcopy $filter $ch -command {set copied}
    vwait copied
    close $filter; close $from
}; set copied} 400000

# The standard channels.
check {exec {*}[child {puts a; puts stderr b; puts c; exec echo d >@ stdout; puts e}] 2>@1} a\nb\nc\nd\ne
check {exec {*}[child {close stdout; open output w; puts moved}]; slurp output} moved\n
check {catch {exec {*}[child {puts [open output w] unflushed; exit 1}]}; slurp output} unflushed\n
check {using [open |[child {while {[gets stdin line] >= 0} {puts <$line>}}] r+] {list [ask $ch a] [ask $ch b]}} {<a> <b>}

# chan create.
proc memory {methods method channel args} {
    lappend ::calls [list $method {*}$args]
    switch $method {
        initialize {return [list initialize finalize watch {*}$methods]}
        read {return [eval $::reply]}
        write {return [string length [lindex $args 0]]}
        cgetall {return {-colour red}}
    }
}
check {
    set calls {}
    set reply {format a\n}
    list [using [chan create {read write} {memory {read write}}] {ask $ch b}] $calls
} [list a [list {initialize {read write}} [list write b\n] {read 4096} finalize]]
check {using [chan create read {memory {read cget cgetall}}] {lrange [fconfigure $ch] end-1 end}} {-colour red}
check {using [chan create read {memory read}] {
    fileevent $ch readable {set posted 1}
    chan postevent $ch read
    set posted
}} 1
check {set reply {error EAGAIN}; using [chan create read {memory read}] {list [read $ch 1] [fblocked $ch]}} {{} 1}
check-error {set reply {error oops}; using [chan create read {memory read}] {gets $ch}} oops
check-error {using [chan create read {memory read}] {chan postevent $ch read}} \
    {tried to post events channel "CH" is not interested in}
check-error {chan create write {memory read}} {chan handler "memory read" lacks a "write" method}

# chan push.
proc shout {method channel {bytes {}}} {
    switch $method {
        initialize {return {initialize finalize read write flush}}
        flush {return !}
        default {string toupper $bytes}
    }
}
check {written {puts $ch a; chan push $ch shout; puts $ch b; chan pop $ch; puts $ch c}} a\nB\n!c\n
check {using [reading a\nb\n] {list [gets $ch] [chan push $ch shout] [gets $ch]}} {a CH B}

check {using [open data w+] {catch {close $ch write}}} 1
check {using [reading abc] {read $ch; fconfigure $ch -encoding ascii -translation lf; eof $ch}} 1
check {using [reading abc -blocking 0] {list [read $ch] [eof $ch] [read $ch] [eof $ch]}} {abc 0 {} 1}
check {using [reading abc] {fcopy $ch stdout -command list; list [tell $ch] [fconfigure $ch -blocking] [fconfigure $ch -encoding]}} {-1 1 utf-8}
check {
    using [open data w] {fconfigure $ch -encoding utf-8; puts -nonewline $ch [string repeat \u4e00 2000]; file size data}
} 4096
