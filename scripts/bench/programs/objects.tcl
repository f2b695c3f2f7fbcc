# TclOO: tcllib's disjoint sets and a channel in memory, behind classes of our own.
package require struct::disjointset
package require tcl::chan::memchan
oo::class create Link {
    variable ends
    constructor {from to} {set ends [list $from $to]}
    method ends {} {return $ends}
    method describe {} {join [my ends] -}
}
oo::class create WeighedLink {
    superclass Link
    method describe {} {string cat [next] : [string length [my ends]]}
}
struct::disjointset groups
for {set i 0} {$i < 3000} {incr i} {groups add-element n$i}
set log [tcl::chan::memchan]
for {set i 0} {$i < 2500} {incr i} {
    set link [WeighedLink new n[expr {$i * 7 % 3000}] n[expr {$i * $i % 3000}]]
    groups merge {*}[$link ends]
    puts $log [$link describe]
    $link destroy
}
seek $log 0
puts [list [groups num-partitions] [string length [read $log]]]
