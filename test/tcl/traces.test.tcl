proc note {args} {lappend ::log $args; return}
proc logged {script} {set ::log {}; uplevel #0 $script; return $::log}

# Renaming and deleting
check {logged {proc f {} {}; trace add command f {rename delete} note; rename f g; rename g {}}} {{::f ::g rename} {::g {} delete}}
check {logged {proc f {} {}; trace add command f delete note; proc f {} {}; note [trace info command f]}} {{::f {} delete} {{}}}
check {logged {namespace eval q {proc f {} {}}; trace add command q::f delete note; namespace delete q}} {{::q::f {} delete}}
check-error {trace add command nope delete note} {unknown command "nope"}
check-error {trace add command note enter note} {bad operation "enter": must be delete or rename}

# Calls
check {logged {proc f {x} {list $x}; trace add execution f {enter leave} note; f 1; catch f}} {{{f 1} enter} {{f 1} 0 1 leave} {f enter} {f 1 {wrong # args: should be "f x"} leave}}
check {trace info execution f} {{{enter leave} note}}
check {logged {proc f {} {}; trace add execution f {enter leave} {note a}; trace add execution f {enter leave} {note b}; f}} {{b f enter} {a f enter} {a f 0 {} leave} {b f 0 {} leave}}
check {logged {trace add execution lreverse enter note; lreverse 1; trace remove execution lreverse enter note; lreverse 2}} {{{lreverse 1} enter}}
check {logged {proc f {x} {if {$x} {g [list a]}}; proc g {x} {return 2}; trace add execution f enterstep note; f 1}} {{{if {$x} {g [list a]}} enterstep} {{list a} enterstep} {{g a} enterstep} {{return 2} enterstep}}
check-error {proc f {} {}; trace add execution f enter {error refused;#}; f} refused
check-error {proc f {} {}; trace add execution f enter {rename f {};#}; f} {invalid command name "f"}

# Commands that read a variable only to set it
check {logged {set v a; trace add variable v {read write} note; append v b c}} {{v {} write} {v {} write}}
check {set w {a 1}; trace add variable w read {error refused;#}; list [append w " "] [dict set w b 2] [info exists w]} {{a 1 } {b 2} 1}

# tcl_precision
check {set x 0.25; lmap digits {1 17 0} {set tcl_precision $digits; format "%s %s" [expr {$x * 1}] [expr {$x / 25000}]}} {{0.2 1e-05} {0.25 1.0000000000000001e-05} {0.25 1e-5}}
check {list [catch {set tcl_precision 18} message] $message $tcl_precision} {1 {can't set "tcl_precision": improper value for precision} 0}

# An element keeps its place while its trace runs.
check {
    array set filled {}
    trace add variable filled read {apply {{name key op} {if {![info exists ::filled($key)]} {set ::filled($key) 42}}}}
    list $filled(x) [array size filled]
} {42 1}
check {
    set again 1
    trace add variable again read {apply {args {unset ::again; set ::again 2}}}
    set again
} 2
check {
    array set barren {}
    trace add variable barren read {apply {{name key op} {info exists ::barren($key)}}}
    list [info exists barren(x)] [array size barren]
} {0 0}
