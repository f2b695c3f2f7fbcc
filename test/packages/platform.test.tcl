check {package vsatisfies [package require platform] 1.0.10} 1
check {platform::patterns linux-glibc2.2-x86_64} {linux-glibc2.2-x86_64 linux-glibc2.1-x86_64 linux-glibc2.0-x86_64 tcl}
check {platform::patterns solaris2.7-sparc} {solaris2.7-sparc solaris2.6-sparc tcl}
check {platform::patterns macosx10.5-x86_64} {macosx10.5-x86_64 macosx10.5-i386-x86_64 macosx-x86_64 macosx-i386-x86_64 tcl}
check {lrange [platform::patterns macosx11.0-arm] 0 2} {macosx11.0-arm macosx11.0-x86_64 macosx10.15-x86_64}
check {platform::patterns win32-ix86} {win32-ix86 tcl}
check {string match [string map {- *-} [platform::generic]] [platform::identify]} 1

package require platform::shell
check {platform::shell::platform [info nameofexecutable]} unix
check {expr {[platform::shell::generic [info nameofexecutable]] eq [platform::generic]}} 1
check-error {platform::shell::identify missing} {Shell "missing" does not exist}

proc generic {os machine wordSize} {
    array set ::tcl_platform [list os $os machine $machine wordSize $wordSize]
    platform::generic
}
check {list [generic Linux x86_64 8] [generic Linux x86_64 4] [generic Linux armv7l 4]} {linux-x86_64 linux-ix86 linux-arm}
check {list [generic Darwin arm64 8] [generic FreeBSD amd64 8]} {macosx-arm freebsd-amd64}
