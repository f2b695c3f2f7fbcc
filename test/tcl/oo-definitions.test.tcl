# oo::define, slots, oo::copy and introspection.

oo::class create Shape {
    variable size
    constructor {{start 1}} {set size $start}
    method area {{scale 1}} {expr {$size * $scale}}
    method Secret {} {return secret}
    forward twice my area 2
    self method kind {} {return shape}
}
oo::class create Square {superclass Shape}
Square create s 3

check {Shape kind} shape
check {info class definition Shape Secret} {{} {return secret}}
check {info class constructor Shape} {{{start 1}} {set size $start}}
check {list [info class methodtype Shape twice] [info class forward Shape twice]} {forward {my area 2}}
check {info object methods s -all} {area destroy twice}
check {lsort [info class methods Shape -private]} {Secret area twice}
check {list [info class subclasses Shape] [info class superclasses Square] [info class instances Square]} {::Square ::Shape ::s}
check {list [info object class s] [info object class s Shape] [info object vars s]} {::Square 1 size}
check {lmap kind {object class metaclass} {info object isa $kind Shape}} {1 1 0}
check-error {info class methods s} {"s" is not a class} {TCL LOOKUP CLASS s}
check-error {info object class nothing} {nothing does not refer to an object} {TCL LOOKUP OBJECT nothing}
check-error {info object mixins} {wrong # args: should be "info object mixins objName"}

check {oo::define Square {export Secret; unexport area}; list [s Secret] [s twice] [catch {s area}]} {secret 6 1}
check {oo::objdefine s export area; s area} 3
check {oo::define Shape renamemethod twice double; s double} 6
check {oo::define Shape deletem double; catch {s double}} 1
check-error {oo::define Shape deletemethod double} {method double does not exist}
check-error {oo::define Shape renamemethod area Secret} {method called Secret already exists}
check-error {oo::define Shape self method m} {wrong # args: should be "oo::define Shape self method name args body"}
check-error {oo::define Shape superclass Square} {attempt to form circular dependency graph}
check-error {oo::define Shape mixin Square} {may not mix a class into itself}
check-error {oo::define Shape variable a(1)} {invalid declared variable name "a(1)": must not refer to an array element}
check-error {oo::define::method m {} {}} \
    {this command may only be called from within the context of an ::oo::define or ::oo::objdefine command}
check {catch {oo::define Shape {error x}}; lindex [split $errorInfo \n] 3} \
    {    (in definition script for class "::Shape" line 1)}
check {namespace eval inner {oo::class create A; oo::class create B {superclass A}; info class superclasses B}} ::inner::A

check {oo::define Square {variable a; variable b a}; info class variables Square} {a b}
check {oo::define Square variable -set c; info class variables Square} c
check {oo::define Square {mixin Shape; mixin inner::A; mixin -append inner::B}; info class mixins Square} {::inner::A ::inner::B}
check {oo::define Square mixin -clear; info class mixins Square} {}
check-error {oo::define Square filter -x} {unknown method "-x": must be -append, -clear or -set}
check {
    oo::Slot create slot
    oo::objdefine slot {method Get {} {return old}; method Set {members} {return $members}}
    list [slot new] [slot -set new] [slot -clear]
} {{old new} new {}}

check {oo::copy s t; oo::objdefine s method area {} {return changed}; list [s area] [t area]} {changed 3}
check {oo::copy Shape Form ::form; list [[Form new 4] area] [Form kind] [info object namespace Form]} {4 shape ::form}
check {oo::objdefine t method <cloned> {from} {error "not $from"}; list [catch {oo::copy t u} why] $why [info commands u]} \
    {1 {not ::t} {}}

oo::class create Meta {superclass oo::class; method make {} {my create ::made}}
check {[Meta create Product] make} ::made
check {oo::objdefine Product class oo::object; list [info object isa class Product] [info commands made]} {0 {}}

oo::define Shape method where {} {info frame 0}
set line [dict get [info frame 0] line]
check {set frame [[Shape new] where]; list [expr {$line - [dict get $frame line]}] [dict get $frame method] [dict get $frame class]} \
    {1 where ::Shape}
