# Sources a script from a file of its own, and gives what it noted.
proc in-file {script} {
    set channel [open lines.tcl w]
    puts -nonewline $channel [string map {<continued> \\\n} [string trimleft $script \n]]
    close $channel
    set ::notes {}
    source lines.tcl
    return $::notes
}
proc note {{key line}} {
    set caller [info frame -1]
    lappend ::notes [expr {[dict exists $caller $key] ? [dict get $caller $key] : "none"}]
    return 1
}

# Lines in a file, wherever the command is written.
check {in-file {
    note
    if {1} {
        note
    }
    proc p {} {
        foreach _ {1} {
            catch {list [note]}
        }
    }
    p; p
    namespace eval inner {
        proc q {} {
            eval {
                note
            }
        }
    }
    inner::q
    apply {{} {
        note
    }}
}} {1 3 7 7 14 20}
check {in-file {
    proc p {which} {
        if {$which eq "a"} {
            note
        } else {
            note
        }
        switch $which {
            a {note}
            b {note}
        }
    }
    p a; p b
}} {3 8 5 9}
check {in-file {
    proc p {} <continued> {
        list a <continued> [note] <continued> b
        if {1} <continued> {
            note
        }
    }
    p
}} {4 8}
check {in-file {
    proc outer {} {
        proc made {} {
            note
        }
    }
    outer
    made
}} 3
check {in-file {note type; note cmd}} {source {note cmd}}
check {string equal [lindex [in-file {note file}] 0] [file normalize lines.tcl]} 1
corrected "tclsh often loses the file of a script that uplevel runs" {
    check {in-file {
        proc twice {body} {uplevel 1 $body; uplevel 1 $body}
        twice {
            note
        }
    }} {3 3}
}

# A computed script counts its own lines.
check {in-file {
    set script [format "\n%s; %s type; %s file" note note note]
    eval $script
    proc computed {} $script
    computed
}} {2 eval none 2 proc none}
check {in-file {eval [list note cmd]}} {{note cmd}}

# Who is running.
check {in-file {proc p {} {note proc; eval {note proc}; uplevel 1 {note proc}}; p}} {::p ::p ::p}
check {in-file {proc p {} {note level; uplevel 1 {note level}}; p}} {1 none}
check {in-file {proc p {} {note proc}; rename p renamed; renamed}} ::renamed
check {in-file {apply {{} {note lambda}}}} {{{} {note lambda}}}
check {in-file {proc p {} {set ::notes [dict keys [info frame 0]]}; p}} {type line file cmd proc level}
check {proc p {} {expr {[eval {info frame}] - [info frame]}}; p} 1
check {proc p {} {dict get [info frame [info frame]] cmd}; p} {info frame [info frame]}
check-error {info frame 999} {bad level "999"} {TCL LOOKUP LEVEL 999}
check-error {info frame -999} {bad level "-999"}
check-error {info frame x} {expected integer but got "x"}

# The calls that an error left. What follows INNER is bytecode in tclsh.
proc stack-of {script} {
    catch $script message options
    regsub { CALL .stack-of.*} [lreplace [dict get $options -errorstack] 1 1] {}
}
proc outer {value} {inner $value}
check {proc inner {value} {error a}; stack-of {outer 3}} {INNER CALL {inner 3} CALL {outer 3}}
check {proc inner {value} {uplevel 1 {error a}}; stack-of {outer 3}} {INNER UP 1 CALL {inner 3} CALL {outer 3}}
check {proc inner {value} {catch {error a} m o; return -options $o $m}; stack-of {outer 3}} \
    {INNER CALL {inner 3} CALL {outer 3}}
check {catch {return -level 0 -code error -errorstack {a b} x}; lrange [info errorstack] 0 1} {a b}
check-error {return -errorstack a} {forbidden odd-sized list for -errorstack: "a"} {TCL RESULT ODDSIZEDLIST_ERRORSTACK}
check-error {return -errorstack \{} "bad -errorstack value: expected a list but got \"\{\"" {TCL RESULT NONLIST_ERRORSTACK}
check-error {info errorstack other} {could not find interpreter "other"}
