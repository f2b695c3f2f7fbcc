# Builds a tree of 2,000 nodes, and walks it.
package require struct::tree
struct::tree tree
set nodes root
for {set i 0} {$i < 2000} {incr i} {
    set node [tree insert [lindex $nodes [expr {$i / 3}]] end]
    tree set $node weight [expr {$i % 17}]
    lappend nodes $node
}
tree set root weight 0
set total 0
tree walk root -order post node {incr total [expr {[tree get $node weight] * [tree depth $node]}]}
puts [list [tree size] $total [string length [tree serialize]]]
