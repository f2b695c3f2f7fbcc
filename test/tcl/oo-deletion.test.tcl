# The ways in which an object ends.

set log {}
proc note {args} {lappend ::log {*}$args}
proc noted {} {update; return $::log[set ::log {}]}
interp bgerror {} {apply {{message options} {note background $message}}}

oo::class create Mortal {
    variable last
    constructor {{atEnd {note [self]}} {atStart {}}} {set last $atEnd; eval $atStart}
    destructor {eval $last}
    method run {script} {eval $script}
}

check {Mortal create a; a destroy; noted} ::a
check {Mortal create a; rename a b; rename b {}; noted} ::b
check {Mortal create a; namespace delete [info object namespace a]; list [noted] [info commands a]} {::a {}}
check {Mortal create a; proc a {} {}; rename a {}; noted} ::a
check {Mortal create n::a {note [[self] run {list alive}]}; namespace delete n; noted} alive
check {Mortal create a; set home [info object namespace a]; a destroy; list [noted] [namespace exists $home]} {::a 0}

check {Mortal create a {error late}; list [catch {a destroy} why] $why [info commands a]} {1 late {}}
check {Mortal create a {error late}; rename a {}; noted} {background late}
check {Mortal create a {my destroy; note once}; a destroy; noted} once
check {Mortal create a {oo::objdefine [self] method m {} {note m}; my m}; rename a {}; noted} m

check {list [catch {Mortal create a {note undone} {error early}} why] $why [noted] [info commands a]} {1 early undone {}}
check-error {Mortal create a {} {my destroy}} {object deleted in constructor} {TCL OO STILLBORN}
check {Mortal create a {}; a run {my destroy; list [catch {my run list}] [self class] [self]}} {1 ::Mortal {}}
check {Mortal create a {}; a run {variable kept 1; rename [self] {}; set kept}} 1
check-error {oo::class create Brief {rename ::Brief {}; method m {} {}}} \
    {this command cannot be called when the object has been deleted}

# A class takes with it its subclasses, its instances and whatever mixes it in.
check {
    oo::class create Sub {superclass Mortal}
    Mortal create a
    Mortal create b
    Sub create c
    oo::objdefine [oo::object create user] mixin Mortal
    Mortal destroy
    list [noted] [info commands Sub] [info commands user]
} {{::c ::b ::a} {} {}}

pkish-only "tclsh crashes" {
    check {
        oo::class create Base {method m {} {return base}}
        oo::class create Doomed {superclass Base; method m {} {Doomed destroy; next}}
        [Doomed new] m
    } base
    check {
        oo::class create Phoenix {destructor {Phoenix new}}
        Phoenix new
        Phoenix destroy
        info commands Phoenix
    } {}
}

check {oo::object create last; oo::class destroy; list [info commands oo::object] [info commands last]} {{} {}}
