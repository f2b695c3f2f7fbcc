use-fixtures channels

# A handler whose methods are the scripts in a dict. It logs each call; `data` is the first argument.
proc handle {methods method id {data {}} args} {
    if {$method eq "initialize"} {return [list initialize finalize {*}[dict keys $methods]]}
    lappend ::log [string trim "$method $data"]
    if {[dict exists $methods $method]} {eval [dict get $methods $method]}
}

proc scripted {mode methods} {
    set ::log {}
    chan create $mode [list handle [list watch {} {*}$methods]]
}

proc next-piece {} {
    set ::pieces [lassign $::pieces piece]
    return $piece
}

set refusing {write {if {$::refuses} {error EAGAIN}; string length $data}}

# Output that a handler refuses waits for a write event, whether or not the channel blocks.
foreach blocking {0 1} {
    check {
        set refuses 1
        set c [scripted write $refusing]
        fconfigure $c -blocking $blocking
        puts -nonewline $c abc
        flush $c
        flush $c
        update
        set pending [chan pending output $c]
        close $c
        set refuses 0
        chan postevent $c write
        list $pending [lrange $log 0 2]
    } {3 {{write abc} {watch write} {write abc}}}
}
check {
    set refuses 1
    set c [scripted write $refusing]
    fconfigure $c -buffering none
    puts $c one
    puts $c two
    chan pending output $c
} 8
corrected "tclsh finalizes only at a further event" {
    check {close $c; set refuses 0; chan postevent $c write; lindex $log end} finalize
}

# A transform passes on each end of file, and reads on after it.
check {
    set pieces {ab {} cd {} {} ef}
    using [scripted read {read next-piece}] {
        chan push $ch {handle {read {set data} drain {return .}}}
        list [read $ch] [eof $ch] [read $ch] [read $ch] [read $ch]
    }
} {ab. 1 cd. . ef.}
check {
    set pieces {ab {} cd {}}
    using [scripted read {read next-piece}] {
        chan push $ch {handle {read {set ::held $data; list} drain {set ::held}}}
        list [read $ch 1] [read $ch 1] [read $ch 1] [eof $ch] [read $ch 1]
    }
} {a b {} 1 c}

# What handlers are asked
check {using [scripted write {write {string length $data}}] {fconfigure $ch -buffersize 2; puts -nonewline $ch abcde; set log}} {{write ab} {write cd}}
check {using [scripted read {read {} blocking {} seek {return 0}}] {fconfigure $ch -blocking 0; seek $ch 0; set log}} {{blocking 0} {blocking 1} {seek 0} {blocking 0}}
check {
    set pieces {ab cd}
    using [scripted read {read next-piece}] {fconfigure $ch -blocking 0; list [read $ch] [fblocked $ch] [eof $ch]}
} {ab 1 0}
check {
    set pieces {ab fail c\n}
    using [scripted read {read {if {[set piece [next-piece]] eq "fail"} {error oops}; set piece}}] {
        list [catch {gets $ch}] [gets $ch]
    }
} {1 abc}
check {
    using [scripted read {read {error oops}}] {catch {read $ch}; string match {*(chan handler subcommand "read")*} $::errorInfo}
} 1
check-error {using [scripted read {read {close $id; return abc}}] {read $ch 1}} {error reading "CH": invalid argument}
check-error {using [open data w+] {chan push $ch {handle {write {}}}; read $ch}} {read not supported by Tcl driver}
check-error {using [open data w+] {chan push $ch {handle {write {}}}; close $ch write}} {half-close not applicable to stack of transformations}
check-error {using [scripted read {read {}}] {exec cat <@$ch}} {channel "CH" does not support OS handles}
corrected "tclsh loses the last output of a transform if it is refused" {
    check {
        set refuses 1
        set c [scripted write $refusing]
        chan push $c {handle {write {} flush {return held}}}
        close $c
        set refuses 0
        chan postevent $c write
        expr {"write held" in $log}
    } 1
}
