use-fixtures channels

proc listen {script {port 0}} {
    set ::server [socket -server $script -myaddr 127.0.0.1 $port]
    set ::port [lindex [fconfigure $::server -sockname] 2]
    return $::server
}

proc note {args} {set ::accepted $args}

# Runs a script with the two ends of a connection in `near` and `far`.
proc connected {script} {
    using [listen note] {
        set near [socket 127.0.0.1 $port]
        vwait accepted
        set far [lindex $accepted 0]
    }
    try {uplevel #0 $script} finally {catch {close $::near}; catch {close $::far}}
}

# The server's channel.
check {using [listen note] {list [llength [fconfigure $ch -sockname]] [expr {$port > 0}]}} {3 1}
check {using [listen note] {lrange [dict keys [fconfigure $ch]] 6 end}} -sockname
check {using [listen note] {list [fconfigure $ch -error] [fconfigure $ch -connecting] [eof $ch] [tell $ch]}} {{} 0 0 -1}
check-error {using [listen note] {fconfigure $ch -peername}} {can't get peername: socket is not connected}
check-error {using [listen note] {gets $ch}} {channel "CH" wasn't opened for reading}
check-error {using [listen note] {puts $ch a}} {channel "CH" wasn't opened for writing}
check-error {using [listen note] {fileevent $ch readable a}} {channel is not readable}

# Bad arguments.
check-error {using [listen note] {listen note $port}} {couldn't open socket: address already in use} \
    {POSIX EADDRINUSE {address already in use}}
check-error {listen note 65536} {couldn't open socket: port number too high}
check-error {socket -server note -myaddr 127.0.0.1 -async 0} {cannot set -async option for server sockets}
check-error {socket -server note -myaddr 127.0.0.1 -myport 1 0} {option -myport is not valid for servers}
check-error {socket -server note} {wrong # args: should be "socket ?-myaddr addr? ?-myport myport? ?-async? host port"\
    or "socket -server command ?-myaddr addr? port"}

# Closing frees the port at once.
check-error {close [listen note]; socket 127.0.0.1 $port} {couldn't open socket: connection refused}
check {connected {}; using [listen note [set old $port]] {expr {$port == $old}}} 1
check {using [listen note] {set near [socket 127.0.0.1 $port]}; using $near {catch {read $ch}; fblocked $ch}} 0

# A connection outlives its server, and is an ordinary socket.
check {connected {expr {[lrange $accepted 1 2] eq [lreplace [fconfigure $near -sockname] 1 1]}}} 1
check {connected {expr {[fconfigure $far -sockname] eq [fconfigure $near -peername]}}} 1
check {connected {list [fconfigure $far -blocking] [fconfigure $far -translation]}} {1 {auto crlf}}
check {connected {puts $near a; flush $near; puts $far [gets $far]b; close $far; read $near}} "ab\n"
check {connected {puts $near a; close $near write; puts $far [read $far]b; close $far; read $near}} "a\nb\n"
check {connected {fconfigure $far -blocking 0; list [gets $far line] [fblocked $far]}} {-1 1}
check {connected {fconfigure $far -blocking 0; puts $near a; flush $near; gets $far}} a
check {connected {fconfigure $far -blocking 0; puts $far a; close $far; read $near}} "a\n"
check {connected {
    foreach end [list $near $far] {fconfigure $end -blocking 0 -translation binary}
    puts -nonewline $far [string repeat x 5000000]
    close $far
    set count 0
    fileevent $near readable {incr count [string length [read $near]]; if {[eof $near]} {set done 1}}
    vwait done
    set count
}} 5000000

# Clients are accepted in order, only in the event loop, and lose nothing that they sent before.
proc first-line {tag channel args} {lappend ::lines $tag[using $channel {gets $ch}]}
check {
    set lines {}
    listen {first-line #}
    foreach word {a b c} {using [socket 127.0.0.1 $port] {puts $ch $word}}
    lappend lines before
    serve-until {[llength $lines] == 4}
    close $server
    set lines
} {before #a #b #c}

# The command is a script. It may close the server.
check {listen {close $server; note}; using [socket 127.0.0.1 $port] {vwait accepted; close [lindex $accepted 0]}} {}

# A failure is a background error, which closes the client's channel and leaves the server.
proc bgerror {message} {set ::failure $message}
proc fail {channel args} {puts $channel sorry; error oops}
check {using [listen fail] {
    lmap attempt {1 2} {
        set near [socket 127.0.0.1 $port]
        vwait failure
        list $failure [gets $near] [read $near][close $near]
    }
}} {{oops sorry {}} {oops sorry {}}}

check {set s [socket -server list -myaddr 127.0.0.1 0]; list [fconfigure $s -translation] [fconfigure $s -eofchar] [close $s]} {auto {{}} {}}
