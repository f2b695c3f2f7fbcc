# Calling methods: chains, filters, forwards, variables and frames.

proc trace-of {script} {
    catch {uplevel #0 $script}
    lindex [regexp -inline -line {^    \(.*\)$} $::errorInfo] 0
}

check {package present TclOO} 1.1.0
check {info object isa class oo::object} 1

oo::class create Counter {
    variable count
    constructor {{start 0}} {set count $start}
    method add {{step 1}} {incr count $step}
    method shadow {count} {return $count}
    method run {script} {eval $script}
    method Hidden {} {return hidden}
}
check {Counter create a 5} ::a
check {Counter create b; list [a add] [b add 2] [a add] [a shadow 0]} {6 2 7 0}
check {a run {my Hidden}} hidden
check {a run {list [self] [self class] [self method] [info locals]}} {::a ::Counter run script}
check {a run {my run {self caller}}} {::Counter ::a run}
check {a run {set [my varname count]}} 7
check {a run {my eval {set other 1}; my variable other; set other}} 1
check {a run {info level 0}} {a run {info level 0}}
check-error {a Hidden} {unknown method "Hidden": must be add, destroy, run or shadow} {TCL LOOKUP METHOD Hidden}
check-error {a} {wrong # args: should be "a method ?arg ...?"}
check-error {a add 1 2} {wrong # args: should be "a add ?step?"}
check-error {Counter create c 1 2} {wrong # args: should be "Counter create c ?start?"}
check-error {Counter create a} {can't create object "a": command already exists with that name}
check-error {a run next} {no next method implementation} {TCL OO NOTHING_NEXT}
check-error {a run {self target}} {not inside a filtering context}
check-error {oo::Helpers::self} {self may only be called from inside a method}
check {trace-of {Counter create c; oo::objdefine c method m {} {error x}; c m}} \
    {    (object "::c" method "m" line 1)}

# Objects share compiled methods, but each has its own commands and namespaces.
oo::class create Local {
    method first {} {lindex {a b} 0}
    method helper {} {helper}
    method child {} {namespace eval sub {}; set sub::name [self]; set sub::name}
}
Local create plain
Local create special
check {list [plain first] [special first]} {a a}
check {proc [info object namespace special]::lindex args {return mine}; list [plain first] [special first]} {a mine}
check {
    proc helper {} {return global}
    proc [info object namespace plain]::helper {} {return own}
    list [plain helper] [[Local new] helper]
} {own global}
check {list [plain child] [[Local create third] child] [plain child]} {::plain ::third ::plain}

# A diamond with mixins: each method runs once, as late as it can.
oo::class create Top {method m {} {return Top}}
foreach {name parents} {Left Top Right Top Bottom {Left Right} Mixed Top} {
    oo::class create $name [list superclass {*}$parents]
    oo::define $name method m {} "list $name {*}\[next\]"
}
Bottom create o
check {o m} {Bottom Left Right Top}
check {oo::objdefine o {mixin Mixed; method m {} {list own {*}[next]}}; o m} {Mixed own Bottom Left Right Top}
check {oo::define Bottom method m {} {nextto Right}; o m} {Mixed own Right Top}
check-error {oo::define Bottom method m {} {nextto Mixed}; o m} \
    {method implementation by "Mixed" not reachable from here} {TCL OO CLASS_NOT_REACHABLE}
check-error {oo::define Bottom method m {} {nextto Local}; o m} {method has no non-filter implementation by "Local"}
check {oo::objdefine o class Left; o m} {Mixed own Left Top}

# next is hidden from upvar, but not from info frame.
oo::class create Base {
    method store {name} {upvar 1 $name variable; set variable [info level]}
    method from {} {dict get [info frame -1] cmd}
    method tail {} {tailcall info level}
    method down {n} {if {$n == 0} {return done}; tailcall my down [incr n -1]}
    method deep {n} {if {$n > 0} {my deep [incr n -1]}}
}
oo::class create Derived {
    superclass Base
    method store {name} {next $name}
    method from {} {next}
    method tail {} {next}
}
Derived create d
check {d store level; set level} 1
check {list [d from] [d tail]} {next 1}
check {d down 50000} done
check {d deep 900} {}
check-error {d deep 2000} {too many nested evaluations (infinite loop?)}

oo::class create Watched {
    variable log
    method Watch args {lappend log [lindex [self target] 1]; my Note; next {*}$args}
    method Note {} {}
    method outer {} {my inner}
    method inner {} {return $log}
    filter Watch
}
Watched create w
check {w outer} {outer inner}
check {info object call w inner} {{filter Watch ::Watched method} {method inner ::Watched method}}
check {catch {w missing}; w inner} {outer inner unknown inner}

oo::object create f
oo::objdefine f {
    forward length string length
    forward half my Pair 1
    forward loop f loop
    method Pair {a b} {list $a $b}
    method unknown args {return "no $args"}
}
check {list [f length abc] [f half 2] [f Pair 1 2] [f]} {3 {1 2} {no Pair 1 2} {no }}
check-error {f half} {wrong # args: should be "f half b"}
check-error {f loop} {too many nested evaluations (infinite loop?)}
check-error {oo::objdefine f forward part lrange {a b}; f part} {wrong # args: should be "lrange list first last"}
