# if
check {if 1 {list a} else {list b}} a
check {if 0 {list a} elseif 0 then {list b} else {list c}} c
check {if 0 {list a} {list b}} b
check {if no {list a}} {}
check {set c {1 > 2}; set b {list yes}; if $c $b else {list no}} no
check {set k else; if 0 {list a} $k {list b}} b
check-error if {wrong # args: no expression after "if" argument}
check-error {if 1} {wrong # args: no script following "1" argument}
check-error {if 1 then} {wrong # args: no script following "then" argument}
check-error {if 0 {} else} {wrong # args: no script following "else" argument}
check-error {if 0 {} elseif} {wrong # args: no expression after "elseif" argument}
check-error {if 0 {} else {} x} {wrong # args: extra words after "else" clause in "if" command}
check-error {if {"a"} {}} {expected boolean value but got "a"}
check-error {if {1 +} {}} {missing operand at _@_
in expression "1 +_@_"}
check {set x ok; if 1 {set x} elseif {1 +} {}} ok

# while and for
check {set r {}; set i 0; while {[incr i] < 9} {if {$i == 2} continue; if {$i == 5} break; lappend r $i}; set r} {1 3 4}
check {set r {}; for {set i 0} {$i < 3} {incr i} {for {set j 0} 1 {incr j} {if {$j > $i} break; lappend r $i$j}}; set r} {00 10 11 20 21 22}
check {set r {}; for {set i 0} {$i < 5} {incr i; if {$i == 2} break} {lappend r $i}; set r} {0 1}
check {set r {}; set body {lappend r $i; if {$i == 1} break}; for {set i 0} {$i < 5} {incr i} $body; set r} {0 1}
check {set r {}; foreach i {1 2 3} {lappend r [if {$i == 2} continue; set i]}; set r} {1 3}
check {proc skip {} {return -code continue}; set r {}; foreach i {1 2 3} {if {$i == 2} skip; lappend r $i}; set r} {1 3}
check {set r {}; foreach i {1 2 3} {lappend r [catch break]; eval continue; lappend r no}; set r} {3 3 3}
check {set w while; set i 0; $w {$i < 3} {incr i}; set i} 3
check-error {while 1} {wrong # args: should be "while test command"}
check-error {for a b c} {wrong # args: should be "for start test next command"}
check-error {break x} {wrong # args: should be "break"}

# foreach and lmap
check {set r {}; foreach {a b} {1 2 3} c {x y z w} {lappend r $a/$b/$c}; set r} {1/2/x 3//y //z //w}
check {set l {1 2 3}; lappend l 4; set r {}; foreach x $l {lset l end 0; lappend l 5; lappend r $x}; set r} {1 2 3 4}
check {set v {p q}; foreach $v {1 2} {}; list $p $q} {1 2}
check {foreach e(1) {a b} {}; set e(1)} b
check {lmap x {1 2 3 4} {if {$x == 2} continue; if {$x == 4} break; expr {$x * 2}}} {2 6}
check-error {foreach {} {1} {}} {foreach varlist is empty}
check-error {foreach a {1} b {}} {wrong # args: should be "foreach varList list ?varList list ...? command"}
check-error {foreach a "\{" {}} {unmatched open brace in list}

# switch
check {switch b {a {list 1} b - c {list 2} default {list 3}}} 2
check {switch z a {list 1} default {list 3}} 3
check {switch z {default {list 1} a {list 2}}} {}
check {switch -glob -nocase ABC {a*d {list 1} a* {list 2}}} 2
check {switch -nocase -- -A {-a {list 1}}} 1
check {set s -x; switch $s {-x {list 1}}} 1
check {switch -regexp -matchvar m -indexvar i abc {^(a)(x)?(b) {list $m $i}}} {{ab a {} b} {{0 1} {0 0} {-1 -1} {1 1}}}
check {switch -regexp -matchvar m abc {z {} default {list $m}}} {{}}
check {set r {}; foreach x {a b c} {switch $x {a continue b {lappend r b} c break}; lappend r .}; set r} {b .}
check-error {switch a {a}} {extra switch pattern with no body}
check-error {switch a {a - b -}} {no body specified for pattern "b"}
check-error {switch a {#x y z}} {extra switch pattern with no body, this may be due to a comment incorrectly placed outside of a switch body - see the "switch" documentation}
check-error {switch a {}} {wrong # args: should be "switch ?-option ...? string {?pattern body ...? ?default body?}"}
check-error {switch -glob -exact a {a b}} {bad option "-exact": -glob option already found}
check-error {switch -matchvar m a {a b}} {-matchvar option requires -regexp option}
check-error {switch -foo a {a b}} {bad option "-foo": must be -exact, -glob, -indexvar, -matchvar, -nocase, -regexp, or --}
check-error {switch a} {wrong # args: should be "switch ?-option ...? string ?pattern body ...? ?default body?"}

# procs
check {proc p {a {b 2} args} {list $a $b $args}; list [p 1] [p 1 3] [p 1 3 4 {5 6}]} {{1 2 {}} {1 3 {}} {1 3 {4 {5 6}}}}
check-error p {wrong # args: should be "p a ?b? ?arg ...?"}
check-error {proc p {{a 1} b} {list $a $b}; p x} {wrong # args: should be "p ?a? b"}
check-error {proc p {} {}; p 1} {wrong # args: should be "p"}
check-error {proc p {{a b c}} {}} {too many fields in argument specifier "a b c"}
check-error {proc p {{}} {}} {argument with no name}
check-error {proc p {a(1)} {}} {formal parameter "a(1)" is an array element}
check-error {proc p {a::b} {}} {formal parameter "a::b" is not a simple name}
check-error {proc no::such {} {}} {can't create procedure "no::such": unknown namespace}
check {proc p {} {foreach x {1 2} {while 1 {return $x}}}; p} 1
check {proc p {} {eval {return a}; return b}; p} a
check-error {proc p {} break; p} {invoked "break" outside of a loop}
check {proc p {} {return -level 2 x}; proc q {} {p; return y}; q} x
check {proc p {} {return -code return x}; q} x
check {proc p {} {proc p {} {return new}; return old}; list [p] [p]} {old new}
check {proc down {n} {if {$n == 0} {return 0}; foreach x 1 {try {return [expr {1 + [down [expr {$n - 1}]]}]} finally {}}}; down 900} 900
check-error {proc forever {} forever; forever} {too many nested evaluations (infinite loop?)}
check-error {set s {eval $s}; eval $s} {too many nested evaluations (infinite loop?)}
check {proc p {} {for {set i 0} {$i < 300} {incr i} {set v$i $i}; list $v0 $v299 [llength [info locals]]}; list [p] [p]} {{0 299 301} {0 299 301}}

# apply and tailcall
check {apply {{a {b 2}} {list $a $b [namespace current]}} 1} {1 2 ::}
check {namespace eval n {}; apply {{} {namespace current} n}} ::n
check {apply {{a} {info level 0}} 1} {apply {{a} {info level 0}} 1}
check-error {apply {{a} {}}} {wrong # args: should be "apply lambdaExpr a"}
check-error {apply a} {can't interpret "a" as a lambda expression}
check-error {apply {{} {} nowhere}} {namespace "::nowhere" not found}
check {proc count {n} {if {$n == 0} {return [info level]}; tailcall count [expr {$n - 1}]}; count 20000} 1
check {proc p {} {tailcall set viaTail 1}; p; set viaTail} 1
check-error {tailcall list} {tailcall can only be called from a proc, lambda or method}

# Redefining a command is seen at once, even where it was compiled in place
check {proc p {} {llength {a b}}; p; rename llength old; proc llength {l} {return mine}; set r [p]; rename llength {}; rename old llength; list $r [p]} {mine 2}
check-error {namespace eval shadow {set r [incr i 0]; proc incr {args} {return mine}; incr i}} {expected integer but got "{0 1} {0 0} {-1 -1} {1 1}"}
check {proc p {} {rename if when; when 1 {set r ok}; rename when if; set r}; p} ok
check-error {rename nothing x} {can't rename "nothing": command doesn't exist}
check-error {rename nothing {}} {can't delete "nothing": command doesn't exist}
check-error {rename p set} {can't rename to "set": command already exists}

# unknown
check-error {no-such-command a} {invalid command name "no-such-command"}
check {rename unknown saved; proc unknown {args} {list got $args}; set r [zork 1 2]; rename unknown {}; rename saved unknown; set r} {got {zork 1 2}}

# eval, uplevel and time
check {eval list a {b c} [list {d e}]} {a b c {d e}}
check {proc p {} {set x p; q}; proc q {} {list [uplevel {set x}] [uplevel 1 info level] [uplevel #0 {info level}]}; p} {p 1 0}
check-error {uplevel 5 {list}} {bad level "5"}
check-error {uplevel #x {list}} {bad level "#x"}
check-error {uplevel 0} {wrong # args: should be "uplevel ?level? command ?arg ...?"}
check {set i 0; list [lrange [time {incr i} 3] 1 end] $i [time {} 0]} {{microseconds per iteration} 3 {0 microseconds per iteration}}

# `continue` in the step of `for` belongs to the loop around it.
check {set r {}; foreach o {a b} {for {set i 0} {$i < 3} {incr i; continue} {lappend r $o$i}}; set r} {a0 b0}
check {apply {{} {foreach o {a b} {for {set i 0} {$i < 3} {incr i; continue} {lappend r $o$i}}; set r}}} {a0 b0}
check {catch {for {} 1 continue {}}} 4
check {for {set i 0} 1 {incr i; break} {}; set i} 1

check {
    array set taken {}
    list [catch {try {error a} on error taken {} finally {set cleaned 1}} message options] $message $cleaned \
        [dict exists $options -during]
} {1 {can't set "taken": variable is array} 1 1}

# An error that is raised again keeps its line.
check {
    proc again {} {
        catch {
            error first} message
        error $message $::errorInfo
    }
    catch again
    regexp -inline {procedure "again" line \d+} $errorInfo
} {{procedure "again" line 3}}

check {set n 0; list [catch {subst {[incr n; incr n; list "a}} message] $message $n} {1 {missing "} 2}
check {set n 0; list [catch {subst {[incr n; incr n}} message] $message $n} {1 {missing close-bracket} 1}

check {list [case abc in {x a*} {list 1} default {list 2}] [case z {default {list 2} y {list 3}}] [case z y {}]} {1 2 {}}
check-error {case a b} {extra case pattern with no body}
