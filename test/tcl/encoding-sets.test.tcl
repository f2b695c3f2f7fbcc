proc written {encoding text} {binary encode hex [encoding convertto $encoding $text]}

check {written jis0208 a\u4e4e} 21293843
check {written jis0212 \u4e02} 3021
check {written ksc5601 \uac00} 3021
check {written gb2312-raw \u4eec} 4347
check {written jis0201 a\u203e\uff71} 617eb1
check {written tis-620 \u0e01} a1
check {written shiftjis \u301c\u00a2} 81608191
check {encoding convertfrom jis0208 8C8} \u4e4e
check {encoding convertfrom shiftjis a\x8c} a

check {written iso2022-jp a\u4e4e\u543eb} 611b2442384338631b284262
check {written iso2022 \u00e9\uac00} e91b24284330211b2842
check {encoding convertfrom iso2022-jp "a\x1b\$B8C\x1b(J~\x1b\$@8C\x1b(B~"} a\u4e4e\u203e\u4e4e~

set text [string repeat "ab\u4e4e\u543e\uff71\n" 50]
set channel [open japanese.txt w+]
fconfigure $channel -encoding iso2022-jp -buffersize 11
puts -nonewline $channel $text
check {seek $channel 0; gets $channel} ab\u4e4e\u543e\uff71
check {seek $channel 0; expr {[read $channel] eq $text}} 1
close $channel
