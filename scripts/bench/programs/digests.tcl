# Digests and checksums that tcllib computes in Tcl.
package require ripemd160
package require crc32
package require md4
set data [string repeat "The quick brown fox jumps over the lazy dog. " 2000]
puts [list [ripemd::ripemd160 -hex $data] [crc::crc32 $data$data$data] [md4::md4 -hex $data]]
