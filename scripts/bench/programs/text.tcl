# Fills and justifies 10,000 words.
package require textutil
for {set i 0} {$i < 10000} {incr i} {lappend words [string range abcdefghijklm 0 [expr {$i * 7 % 11}]]}
set filled [textutil::adjust [join $words] -length 72 -justify plain]
puts [list [string length $filled] [string length [textutil::undent [textutil::indent $filled "    "]]]]
