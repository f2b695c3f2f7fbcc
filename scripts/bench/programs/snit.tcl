# A small inventory, made of snit types.
package require snit
snit::type item {
    option -name -default ""
    option -price -default 0 -type {snit::integer -min 0}
    variable stock 0
    method receive {count} {incr stock $count}
    method worth {} {expr {$stock * $options(-price)}}
}
snit::type shelf {
    variable items {}
    method add {args} {lappend items [item %AUTO% {*}$args]; lindex $items end}
    method worth {} {
        set total 0
        foreach each $items {incr total [$each worth]}
        return $total
    }
    destructor {foreach each $items {$each destroy}}
}
shelf store
for {set i 0} {$i < 1000} {incr i} {[store add -name part$i -price [expr {$i % 40}]] receive [expr {$i % 7}]}
for {set i 0} {$i < 30} {incr i} {set worth [store worth]}
store destroy
puts $worth
