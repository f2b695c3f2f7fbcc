# Starts the loopback servers, which end with this process. The array `port` has their ports by name.

use-fixtures channels

set servers [open |[list node [file join $::cases::support servers main.mjs]] r+]
array set port [gets $servers]
