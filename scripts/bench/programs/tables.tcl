# Reads CSV into a matrix, sorts it, and lays it out.
package require csv
package require struct::matrix
struct::matrix table
table add columns 4
for {set i 0} {$i < 400} {incr i} {
    table add row [csv::split [csv::join [list $i "Smith, \"J$i\"" [expr {$i * 7919 % 1009}] host$i.example]]]
}
table sort rows 2
puts [list [table get row 200] [string length [table format 2string]] [string length [csv::joinmatrix table]]]
