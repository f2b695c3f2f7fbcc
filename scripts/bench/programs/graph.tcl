# Shortest paths and a spanning tree in a grid.
package require struct::graph
package require struct::graph::op
struct::graph grid
for {set i 0} {$i < 400} {incr i} {grid node insert n$i}
for {set i 0} {$i < 400} {incr i} {
    foreach step {1 20} {
        if {$i + $step < 400} {grid arc setweight [grid arc insert n$i n[expr {$i + $step}]] [expr {$i * $step % 13 + 1}]}
    }
}
puts [dict get [struct::graph::op::dijkstra grid n0 -outputformat distances] n399]
puts [list [llength [struct::graph::op::kruskal grid]] [struct::graph::op::isConnected? grid]]
