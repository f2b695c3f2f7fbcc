proc written {locale format} {clock format 981205506 -gmt 1 -locale $locale -format $format}

check {written de {%x|%X|%c|%r|%EE}} {03.02.2001|13:05:06|03.02.2001 13:05:06 +0000|01:05:06 nachm.|n. Chr.}
check {written de_AT %c} {Sa 03 Feb 2001 13:05:06 +0000}
check {written de_CH %x} 03.02.2001
check {written en_GB {%x %r}} {03/02/01 13:05:06}
check {written en_US %x} 02/03/2001
check {written es %x} { 3 de febrero de 2001}
check {written es_MX %c} { 3/02/2001 01:05:06 pm +0000}
check {written pt_BR {%A %B}} "S\u00e1bado Fevereiro"
check {written ja %EY} "\u5e73\u621013"
check {clock format -5000000000 -gmt 1 -locale ru -format %D} 07/11/1811

foreach locale {cs da de de_at en_au en_ca en_gb es fi fr fr_ca hu it ja ko nb nl pl pt pt_br ru sv tr zh_cn} {
    check [list clock scan [written $locale %c] -gmt 1 -locale $locale -format %c] 981205506
}

set env(TZ) EST5EDT,M3.2.0,M11.1.0
check {clock format 1000000000 -timezone :localtime} {Sat Sep 08 21:46:40 -0400 2001}
set env(TZ) XYZ-3:30
check {clock scan 1970-01-02 -timezone :localtime} 73800
check {::tcl::clock::ClearCaches; clock format 0 -timezone :Asia/Tokyo -format %H} 09
check-error {clock scan AEST -format %Z} {time zone "aest" not found}
