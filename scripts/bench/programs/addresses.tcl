# Takes apart URLs, IP addresses and mail addresses.
package require uri
package require ip
package require mime
for {set i 0} {$i < 600} {incr i} {
    set parts [uri::split [uri::resolve https://host$i.example/a/b/ ../c$i?x=1]]
    set address 10.[expr {$i % 200}].[expr {$i / 7}].1
    incr inside [ip::equal 10.3.0.0/16 $address/16]
    incr length [string length [dict get $parts path][ip::contract 2001:db8:0:0:0:0:0:$i]]
    if {$i % 4 == 0} {incr length [llength [lindex [mime::parseaddress "User $i <user$i@example.com>"] 0]]}
}
puts [list $inside $length]
