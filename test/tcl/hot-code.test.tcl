# A script or loop is compiled part way through its work. Nothing may show of that.

check {apply {{} {foreach x [lrepeat 1000 a] y {1 2} {if {[incr n] > 900} break}; list $n $x $y}}} {901 a {}}
check {apply {{} {llength [lmap x [lrepeat 600 1] {if {[incr n] % 2} continue; set n}]}}} 300
check {apply {{} {lmap x [lrepeat 600 1] {if {[incr n] > 500} {return early:$n}}}}} early:501
check {set n 0; for {set i 0} {$i < 900} {incr i; if {$i == 800} break} {try {if {$i % 2} continue} finally {incr n}}; set n} 800

# A branch that is first taken afterwards
proc late {} {
    for {set i 0} {1} {incr i} {
        if {$i == 700} continue
        if {$i == 800} {lappend seen [catch {return caught} message] $message}
        if {$i == 900} break
        incr passes
    }
    list $passes {*}$seen
}
check late {899 2 caught}
proc failsLate {} {
    while 1 {
        if {[incr n] == 900} {
            error stop
        }
    }
}
check {catch failsLate; lindex [split $errorInfo \n] 3} {    (procedure "failsLate" line 4)}

# Commands and variables that change under hot code
namespace eval hot {proc count {} {llength {a b}}}
check {for {set i 0} {$i < 3000} {incr i} {set q [hot::count]; if {$i == 2500} {proc hot::llength {x} {return mine}}}; set q} mine
proc measure {} {string length abc}
check {
    for {set i 0} {$i < 3000} {incr i} measure
    rename ::tcl::string::length saved
    proc ::tcl::string::length {text} {return replaced}
    set during [measure]
    rename ::tcl::string::length {}
    rename saved ::tcl::string::length
    list $during [measure]
} {replaced 3}
check {set shared 1; namespace eval hider {foreach i {1 2} {lappend ::read $shared; variable shared 5}}; set read} {1 5}
check-error {proc peek {} {set ::outer::inner::x}; namespace eval outer::inner {variable x 1}; peek; namespace delete outer; peek} \
    {can't read "::outer::inner::x": no such variable}

# Plain words that eval runs without parsing them
check {set command {lappend words}; eval $command 007 1.50 [list a {b c}]} {007 1.50 a {b c}}

# Calls nest deeply even if no proc among them runs often.
check {
    for {set i 0} {$i < 900} {incr i} {proc level$i {} "if 1 {foreach x 1 {return \[expr {1 + \[level[expr {$i + 1}]\]}\]}}"}
    proc level900 {} {return 0}
    level0
} 900
