use-fixtures bytes
check {package require base64} 2.5
check {namespace eval base64 {namespace export}} {encode decode}

check {lmap text {{} f fo foo foob} {base64::encode $text}} {{} Zg== Zm8= Zm9v Zm9vYg==}
check {base64::encode \xfb\xff\x00} +/8A
check {string length [base64::encode [string repeat a 57]]} 76
check {lmap line [split [base64::encode [string repeat a 58]] \n] {string length $line}} {76 4}
check {string length [base64::encode -maxlen 0 [string repeat a 300]]} 400
check {base64::encode -maxlen 5 abcdefghi} "YWJjZ\nGVmZ2\nhp"
check {base64::encode -wrapchar <> -maxlen 4 abcdefghi} YWJj<>ZGVm<>Z2hp
check {base64::encode -maxlen} LW1heGxlbg==
check-error {base64::encode} {wrong # args: should be "binary encode base64 ?-maxlen len? ?-wrapchar char? data"}
check-error {base64::encode a b} {wrong # args: should be "binary encode base64 ?-maxlen len? ?-wrapchar char? data"}
check-error {base64::encode -maxlen -1 a} {line length out of range}
check-error {base64::encode -maxlen x a} {expected integer but got "x"}
check-error {base64::encode -x 1 a} {bad option "-x": must be -maxlen or -wrapchar}

check {lmap text {{} Zg== Zm8= Zm9v Zg Zm8 ====} {base64::decode $text}} {{} f fo foo f fo {}}
check {hex [base64::decode +/8A]} fbff00
check {base64::decode " Y*W-\r\nJ_\u0141j"} abc
check {base64::decode YWJj=YWJj} abcabc
check-error {base64::decode YWJjZ} {invalid base64 character "Z" at position 4}
check-error {base64::decode} {wrong # args: should be "base64::decode string"}
