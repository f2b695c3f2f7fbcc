use-fixtures channels

set both {sh -c {echo out; echo err >&2}}

# The message and errorCode of a failure, without the process id.
proc failure {script} {
    catch {uplevel #0 $script} message options
    list $message [regsub { \d+} [dict get $options -errorcode] {}]
}

# Results.
check {list [exec printf a\\n\\n] [exec -keepnewline echo a] [exec printf a\\r\\nb]} [list a\n a\n a\nb]
check {exec echo {$HOME; *} `a` ~} {$HOME; * `a` ~}
check {set env(GREETING) hello; list [exec printenv GREETING] [exec printenv GREETING | cat]} {hello hello}
check {file mkdir inner; cd inner; set seen [file tail [exec pwd | cat]]; cd ..; set seen} inner

# Failures.
check {failure {exec sh -c {echo out; exit 3}}} [list "out\nchild process exited abnormally" {CHILDSTATUS 3}]
check {failure {exec {*}$both}} [list out\nerr NONE]
check {failure {exec sh -c {kill $$}}} \
    {{child killed: software termination signal} {CHILDKILLED SIGTERM {software termination signal}}}
check {failure {exec false | true}} {{child process exited abnormally} {CHILDSTATUS 1}}
check {exec {*}[child {puts [exec -ignorestderr sh -c {echo err >&2; echo out}]}] 2>@1} err\nout
check-error {exec no-such-program} {couldn't execute "no-such-program": no such file or directory}
check-error {exec echo a | no-such-program} {couldn't execute "no-such-program": no such file or directory}
check-error {exec echo a |} {illegal use of | or |& in command}
check-error {exec cat <} {can't specify "<" as last word in command}
check-error {exec cat < missing} {couldn't read file "missing": no such file or directory}
check-error {exec echo 2>@1 a} {must specify "2>@1" as last word in command}
check-error {exec -x echo} {bad option "-x": must be -ignorestderr, -keepnewline, or --}

# Pipelines.
check {exec echo abc | tr a x | tr c z} xbz
check {exec {*}$both |& tr a-z A-Z} OUT\nERR
check {string length [exec cat << [string repeat x 1000000] | cat]} 1000000
check {catch {exec yes | head -1} message; lindex [split $message \n] 0} y
check {exec echo a | sh -c {sleep 0.1; cat /dev/stdin}} a
check {set pids [exec echo a | cat > later &]; serve-until {[file size later] > 0}; llength $pids} 2

pkish-only {Node cannot start a thread in a directory that is gone} {
    check {exec {*}[child {file mkdir gone; cd gone; exec rmdir ../gone; catch {exec true | true} why; puts $why}]} \
        {error getting working directory name: no such file or directory}
}

# Redirection.
check {list [exec cat << text] [exec <[spill input abc] cat] [exec {*}$both 2>@1]} [list text abc out\nerr]
check {lmap operator {> >> 2> 2>> >& >>&} {
    catch {exec {*}$both $operator [spill log old\n]}
    string map {\n .} [slurp log]
}} {out. old.out. err. old.err. out.err. old.out.err.}
check {using [open log w] {puts $ch 1; exec {*}$both >&@ $ch; puts $ch 2}; slurp log} 1\nout\nerr\n2\n
check {using [reading abcdef] {seek $ch 2; exec cat <@ $ch}} cdef
check {lassign [chan pipe] from to; exec echo a >@ $to; close $to; using $from {read $ch}} a\n

# Pipelines as channels.
check {using [open |cat r+] {list [ask $ch a] [llength [pid $ch]] [tell $ch]}} {a 1 -1}
check {using [open {|sort | tr a-z A-Z} r+] {puts $ch b\na; close $ch write; read $ch}} A\nB\n
check {using [open {|cat > piped} w] {puts $ch a}; slurp piped} a\n
check {failure {close [open {|sh -c {exit 2}}]}} {{child process exited abnormally} {CHILDSTATUS 2}}
check {failure {close [open {|sh -c {echo err >&2}}]}} {err NONE}
check {set channel [open |false]; fconfigure $channel -blocking 0; close $channel} {}
check-error {open {|echo a > log}} {can't read output from command: standard output was redirected}
check-error {using [open |true] {close $ch write}} {Half-close of write-side not possible, side not opened or already closed}

# A half close does not wait for a reader that is itself waiting.
check {using [open |cat r+] {
    fconfigure $ch -blocking 0
    puts -nonewline $ch [string repeat x 500000]
    close $ch write
    set count 0
    serve-until {[incr count [string length [read $ch]]] == 500000}
    set count
}} 500000
