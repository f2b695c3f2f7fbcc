# Timers
check {expr {abs([clock milliseconds] / 1000 - [clock seconds]) <= 1}} 1
check {expr {abs([clock microseconds] / 1000 - [clock clicks -milliseconds]) < 1000}} 1
check-error {clock clicks -m} \
    {ambiguous option "-m": must be -milliseconds or -microseconds} {TCL LOOKUP INDEX option -m}
check-error {clock seconds 1} \
    {wrong # args: should be "clock seconds"} {TCL WRONGARGS}

# clock format
check {clock format 0 -gmt 1} {Thu Jan 01 00:00:00 GMT 1970}
check {clock format 1000000000 -gmt 1 -format {%A %B %C %D %e %I %j %J %k %N %p %P %s %u %w %y %% %f}} \
    {Sunday September 20 09/09/2001  9 01 252 2452162  1  9 AM am 1000000000 7 0 01 % %f}
check {clock format 1000000000 -gmt 1 -format {%c|%r|%R|%x|%+|%Q}} \
    {Sun Sep  9 01:46:40 2001|01:46:40 am|01:46|09/09/2001|Sun Sep  9 01:46:40 GMT 2001|Stardate 55687.0}
check {clock format 1104537600 -gmt 1 -format {%G %g %V %U %W}} {2004 04 53 00 00}
check {clock format 1000000000 -gmt 1 -format {%EE %EY %Od %Ou}} {C.E. 2001 09 07}
check {clock format 253402300799 -gmt 1 -format %Y%m%d%H%M%SZ} 99991231235959Z
check {clock format -99999999999 -gmt 1 -format {%Y %EE}} {1200 B.C.E.}
check {clock format -9000000000 -gmt 1 -format %Y-%m-%d} 1684-10-19
check {clock format -9000000000 -gmt 1 -format %Y-%m-%d -locale en_US} 1684-10-09
check {clock format 1000000000 -gmt 1 -format {%A %B} -locale fr_FR} {dimanche septembre}

# Zones
check {clock format 1000000000 -timezone :America/New_York -format {%T %z %Z}} {21:46:40 -0400 EDT}
check {clock format 1010000000 -timezone Europe/Berlin -format {%T %z %Z}} {20:33:20 +0100 CET}
check {clock format 0 -timezone -05:30:15 -format {%T %z}} {18:29:45 -053015}
check {clock format 0 -timezone <+03>-3} {Thu Jan 01 03:00:00 +03 1970}
check {clock format 1174784400 -timezone CET-1CEST} {Sun Mar 25 03:00:00 CEST 2007}
check {clock format 1194155999 -timezone EST5EDT4} {Sun Nov 04 01:59:59 EDT 2007}
check {clock format 1167609600 -timezone NZST-12NZDT,M10.1.0,M3.3.0} {Mon Jan 01 13:00:00 NZDT 2007}
check {set env(TZ) JST-9; set text [clock format 0]; unset env(TZ); set text} {Thu Jan 01 09:00:00 JST 1970}
check {set env(TZ) JST-9; set env(TCL_TZ) +0100; set text [clock format 0]; unset env(TZ) env(TCL_TZ); set text} \
    {Thu Jan 01 01:00:00 +0100 1970}
check-error {clock format 0 -timezone :Nowhere/Land} \
    {time zone ":Nowhere/Land" not found} {CLOCK badTimeZone :Nowhere/Land}
check-error {clock format 0 -timezone :../zoneinfo/Nowhere} \
    {time zone ":../zoneinfo/Nowhere" not found} {CLOCK badTimeZone :../zoneinfo/Nowhere}
corrected {tclsh misses the rule that ends a zone file, the Jn rule of POSIX, and names with a plus sign} {
    check {clock format 4118000000 -timezone :America/New_York -format %z} -0400
    check {clock format 1180000000 -timezone AAA3BBB,J60,J300 -format %Z} BBB
    check {clock format 0 -timezone Etc/GMT+5 -format %z} -0500
}

# clock scan with a format
check {clock scan 300131120000Z -format %y%m%d%H%M%S%Z} 1896091200
check {clock scan {jan  1 12:30:00 AM 2030 +01:00} -format {%b %e %I:%M:%S %p %Y %z}} 1893454200
check {clock scan {2004-W53-6} -format %G-W%V-%u -gmt 1} 1104537600
check {clock scan {2001 002 03-04} -format {%Y %j %m-%d} -gmt 1} 983664000
check {clock scan {2001-13-41 25:61} -format {%Y-%m-%d %H:%M} -gmt 1} 1013392860
check {clock scan friday -format %A -base 1000000000 -gmt 1} 999820800
check {clock scan {0044 B.C. 03 15} -format {%Y %EE %m %d} -gmt 1} -63517996800
check {clock scan 9223372036854775807 -format %s} 9223372036854775807
check {clock scan {2004-10-31 01:30} -format {%Y-%m-%d %R} -timezone :America/New_York} 1099200600
check {clock scan {2004-04-04 02:30} -format {%Y-%m-%d %R} -timezone :America/New_York} 1081063800
check-error {clock scan Ju -format %b} \
    {input string does not match supplied format} {CLOCK badInputString}
check-error {clock scan 8 -format %u} \
    {day of week is greater than 7} {CLOCK badDayOfWeek}
check-error {clock scan 9999999 -format %J} \
    {requested date too large to represent} {CLOCK dateTooLarge}
check-error {clock scan foo -format %Z} \
    {time zone "foo" not found} {CLOCK badTZName foo}

# Free-form clock scan
check {clock scan 2026-12-20 -gmt 1} 1797724800
check {clock scan 2026-12-20T10:11:12Z} 1797761472
check {clock scan 20261220T101112 -gmt 1} 1797761472
check {clock scan {Dec 20, 2026 3pm} -gmt 1} 1797778800
check {clock scan {Sun, 20 Dec 2026 10:11:12 +0100 (CET)}} 1797757872
check {clock scan {Jan  1 00:00:00 2030 GMT}} 1893456000
check {clock scan now -base 1000000000 -gmt 1} 1000000000
check {clock scan tomorrow -base 1000000000 -gmt 1} 1000080000
check {clock scan {+1 year} -base 1000000000 -gmt 1} 1031529600
check {clock scan {3 days 2 hours ago} -base 1000000000 -gmt 1} 999727200
check {clock scan {next monday} -base 1000000000 -gmt 1} 1000684800
check {clock scan {next january} -base 1000000000 -gmt 1} 1010534400
check {clock scan {stardate 40986.5} -gmt 1} 535982400
check-error {clock scan {12:00 soon}} \
    {unable to convert date-time string "12:00 soon": syntax error (characters 5-9)}
check-error {clock scan {12:00 13:00}} \
    {unable to convert date-time string "12:00 13:00": more than one time of day in string}
corrected {tclsh drops the half hour of a zone, and judges a bare hour by the length of the next number} {
    check {clock scan {1/1/1970 05:30 IST}} 0
    check {clock scan {5 19700101} -gmt 1} 18000
}
corrected {the manual allows any unique prefix} {
    check {clock scan {1 Ap 1970} -format {%d %b %Y} -gmt 1} 7776000
    check {clock add 0 1 min} 60
}

# clock add
check {clock add 0 1 week 2 days -3 hours 4 minutes 5 seconds -gmt 1} 767045
check {clock format [clock add [clock scan 2024-01-31 -gmt 1] 1 month -gmt 1] -gmt 1} {Thu Feb 29 00:00:00 GMT 2024}
check {clock format [clock add [clock scan 2024-02-29 -gmt 1] 1 year -gmt 1] -gmt 1} {Fri Feb 28 00:00:00 GMT 2025}
check {expr {[clock add 1099126800 1 day -timezone :America/New_York] - 1099126800}} 90000
check {clock format [clock add -6857308800 1 day -gmt 1 -locale en_US] -gmt 1 -locale en_US} \
    {Thu Sep 14 00:00:00 GMT 1752}
corrected {tclsh counts years backwards before the Common Era} {
    check {clock add -70000000000 4 years -gmt 1} -69873769600
}

# Errors
check-error {clock format} \
    {wrong # args: should be "clock format clockval ?-format string? ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?"} {CLOCK wrongNumArgs}
check-error {clock format x} \
    {expected integer but got "x"} {TCL VALUE NUMBER}
check-error {clock format 0 -foo 1} \
    {bad option "-foo": must be -format, -gmt, -locale, or -timezone} {CLOCK badOption -foo}
check-error {clock format 0 -gmt 1 -timezone :UTC} \
    {cannot use -gmt and -timezone in same call} {CLOCK gmtWithTimezone}
check-error {clock format 99999999999999999999} \
    {integer value too large to represent} {ARITH IOVERFLOW {integer value too large to represent}}
check-error {clock scan now -foo 1} \
    {bad option "-foo", must be -base, -format, -gmt, -locale or -timezone} {CLOCK badOption -foo}
check-error {clock scan now -locale en} \
    {legacy [clock scan] does not support -locale} {CLOCK flagWithLegacyFormat}
check-error {clock add 0 1} \
    {wrong # args: should be "clock add clockval ?number units?... ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?"} {CLOCK wrongNumArgs}
check-error {clock add 0 1 fortnight} \
    {unknown unit "fortnight", must be  years, months, weeks, days, hours, minutes or seconds} {CLOCK badUnit fortnight}
check-error {clock add 0 x days} \
    {bad option "x", must be -gmt, -locale or -timezone} {CLOCK badOption x}
