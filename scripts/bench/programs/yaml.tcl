# Writes and reads a configuration.
package require yaml
for {set i 0} {$i < 150} {incr i} {
    append text "host$i:\n  address: 10.0.0.$i\n  ports: \[80, 443\]\n  names:\n    - www$i.example\n    - \"mail $i\"\n"
}
set hosts [yaml::yaml2dict $text]
puts [list [dict get $hosts host77] [string length [yaml::dict2yaml $hosts]]]
