use-fixtures channels

# What a script and the events that it serves have noted.
proc noted {script} {
    set ::notes {}
    uplevel #0 $script
    return $::notes
}

proc note {args} {
    lappend ::notes {*}$args
}

proc bgerror {message} {
    note $message
}

# Order.
check {noted {after 1000 {note c}; after idle {note b}; after 0 {note a}; serve-until {"c" in $notes}; update}} {a b c}
check {noted {after 0 {note a; after 0 {note c}}; after 0 {note b}; vwait notes; note |; vwait notes}} {a b | c}
check {noted {after 0 {note timer}; after idle {note a; after idle {note b}}; update idletasks; note |; update}} {a b | timer}
check {noted {after 0 {note a; update; note c}; after 0 {note b}; update}} {a b c}
check {noted {using [open f w+] {
    after 0 {note timer}
    foreach event {readable writable} {fileevent $ch $event "note $event; fileevent $ch $event {}"}
    after 2
    update
}}} {writable readable timer}
check {noted {apply {{} {set level local; after 0 {note [info level]}; update}}}} 0

# after cancel and after info.
check {set id [after 1000 a {b c}]; list [after info $id] [expr {[after info] eq $id}] [after cancel $id] [after info]} \
    {{{a b c} timer} 1 {} {}}
check {noted {after 0 note a; after idle note b; after 0 note c; after cancel note a; after cancel {note b}; update}} c
check-error {after info nothing} {event "nothing" doesn't exist}
check-error {after soon} {bad argument "soon": must be cancel, idle, info, or an integer}
check-error {after idle} {wrong # args: should be "after idle script ?script ...?"}

# vwait.
check {after 0 {set table(a) 1}; vwait table; after 0 {unset table(a)}; vwait table(a); array size table} 0
check {noted {after 0 {vwait inner; note outer}; after 0 {set outer 1; after 0 {note inner; set inner 1}}; vwait outer}} \
    {inner outer}
check-error {set scalar 1; vwait scalar(a)} {can't trace "scalar(a)": variable isn't array}
pkish-only {a threaded tclsh does wait for ever} {
    check-error {vwait never} {can't wait for variable "never": would wait forever}
}

# fileevent.
check {using [open f] {list [fileevent $ch readable a] [fileevent $ch readable] [fileevent $ch readable {}] [fileevent $ch r]}} \
    {{} a {} {}}
check {noted {using [open {|sh -c {printf a; sleep 0.1; printf 'b\nc\n'}}] {
    fconfigure $ch -blocking 0
    fileevent $ch readable {if {[gets $ch line] >= 0} {note $line} elseif {[eof $ch]} {set done 1}}
    vwait done
}}} {ab c}
check {
    lassign [chan pipe] from to
    fconfigure $to -blocking 0
    puts -nonewline $to [string repeat x 300000]
    close $to
    using $from {
        fconfigure $ch -blocking 0
        set count 0
        fileevent $ch readable {incr count [string length [read $ch]]; if {[eof $ch]} {set done $count}}
        vwait done
        set done
    }
} 300000
check-error {fileevent stdin writable} {channel is not writable}
check-error {fileevent stdin ready} {bad event name "ready": must be readable or writable}

# Background errors.
check {noted {after 0 {error a}; after 0 break; after 0 {return -code 7}; update}} \
    {a {invoked "break" outside of a loop} {command returned bad code: 2}}
check {noted {using [reading a] {fileevent $ch readable {error a}; update; note [fileevent $ch readable]}}} {a {}}
check {noted {
    interp bgerror {} {apply {{message options} {note [dict get $options -errorinfo]; return -code break}}}
    after 0 {error a}; after 0 {error b}
    update
}} [list "a\n    while executing\n\"error a\"\n    (\"after\" script)"]
check {exec {*}[child {after 0 {error oops}; update; puts on}] 2>@1} \
    "oops\n    while executing\n\"error oops\"\n    (\"after\" script)\non"
check {exec {*}[child {after 0 {puts a; exit}; after 50 {puts b}; vwait forever}]} a
