use-fixtures servers

proc connect {server args} {
    socket {*}$args 127.0.0.1 $::port($server)
}

# A socket is an ordinary channel.
check {using [connect echo] {ask $ch "caf\u00e9"}} "caf\u00e9"
check {using [connect echo] {lrange [fconfigure $ch] 8 11}} {-eofchar {{} {}} -translation {auto crlf}}
check {using [connect echo] {fconfigure $ch -translation {binary auto}; ask $ch a}} "a\r"
check {using [connect banner] {list [read $ch] [eof $ch] [tell $ch]}} [list "220 mail.test ESMTP\n" 1 -1]
check {using [socket localhost $port(echo)] {ask $ch a}} a
check-error {using [connect echo] {seek $ch 0}} {error during seek on "CH": invalid argument}

# Its options.
check {using [connect echo] {lreplace [fconfigure $ch -peername] 1 1}} [list 127.0.0.1 $port(echo)]
check {using [connect echo -myaddr 127.0.0.1] {lindex [fconfigure $ch -sock] 0}} 127.0.0.1
check {using [connect echo] {lrange [dict keys [fconfigure $ch]] 6 end}} {-peername -sockname}
check {using [connect echo] {list [fconfigure $ch -error] [fconfigure $ch -connecting]}} {{} 0}
check-error {using [connect echo] {fconfigure $ch -x}} {bad option "-x": should be one of -blocking, -buffering,\
    -buffersize, -encoding, -eofchar, -translation, -connecting, -peername, or -sockname}

# Half close, and large transfers.
check {using [connect count] {puts -nonewline $ch [string repeat x 9000000]; close $ch write; gets $ch}} 9000000
check {using [connect flood] {string length [read $ch 5000000]}} 5000000

# A peer that sends faster than the script reads is held back.
check {using [connect flood] {
    after 300
    puts $ch ?; flush $ch
    while {![file exists flooded] || [file size flooded] == 0} {after 10}
    expr {[slurp flooded] < 50000000}
}} 1

# Without blocking.
check {using [connect silent] {fconfigure $ch -blocking 0; list [gets $ch line] [fblocked $ch] [eof $ch]}} {-1 1 0}
check {using [connect echo] {
    fconfigure $ch -blocking 0 -translation binary
    set sent [string repeat 0123456789 800000]
    puts -nonewline $ch $sent
    flush $ch
    set got ""
    fileevent $ch readable {if {[string length [append got [read $ch]]] >= [string length $sent]} {set done 1}}
    vwait done
    string equal $got $sent
}} 1
check {
    file delete counted
    using [connect count] {fconfigure $ch -blocking 0; puts -nonewline $ch [string repeat x 9000000]}
    serve-until {[file exists counted]}
    slurp counted
} 9000000
check {using [connect banner] {
    set copy [open copy w]
    fcopy $ch $copy -command {set done}
    vwait done
    close $copy
    exec cat copy
}} {220 mail.test ESMTP}

# -async.
check {using [connect echo -async] {ask $ch a}} a
proc outcome {ch} {
    fileevent $ch writable {set done 1}
    vwait done
    list [fconfigure $ch -connecting] [fconfigure $ch -error] [fconfigure $ch -error]
}
check {using [connect echo -async] {outcome $ch}} {0 {} {}}
check {using [connect closed -async] {outcome $ch}} {0 {connection refused} {}}
check-error {using [connect closed -async] {gets $ch}} {error reading "CH": socket is not connected}

# Faults.
check-error {connect closed} {couldn't open socket: connection refused} {POSIX ECONNREFUSED {connection refused}}
corrected {tclsh takes a connection that was cut for one that ended} {
    check-error {using [connect reset] {ask $ch a}} {error reading "CH": connection reset by peer}
}
check-error {connect echo -myaddr 127.0.0.1 -myport $port(echo)} {couldn't open socket: address already in use}
check-error {socket 127.0.0.1 65536} {couldn't open socket: port number too high}
check-error {socket 127.0.0.1 no-such-service} {expected integer but got "no-such-service"}
check-error {socket -myaddr} {no argument given for -myaddr option}
check-error {socket -x a b} {bad option "-x": must be -async, -myaddr, -myport, or -server}
check-error {socket a} {wrong # args: should be "socket ?-myaddr addr? ?-myport myport? ?-async? host port" or\
    "socket -server command ?-myaddr addr? port"}

pkish-only {tclsh would wait for ever} {
    set env(PKISH_NETWORK_TIMEOUT) 1.5
    check-error {using [connect silent] {puts $ch [string repeat x 30000000]}} {error writing "CH": connection timed out}
}
