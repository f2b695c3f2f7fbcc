check {list [package require json] [package require json::write]} {1.3.4 1.0.4}
check {namespace eval json::write {namespace export}} \
    {string array array-strings object object-strings indented aligned}

check {json::json2dict {{"z": 1, "a": [true, false, null, {"b c": ""}], "#": {}, "z": 2}}} \
    {z 2 a {true false null {{b c} {}}} # {}}
check {json::json2dict {[1E+2, -0, 1.50, 123456789012345678901234567890, 1., .5]}} \
    {1E+2 -0 1.50 123456789012345678901234567890 1. .5}
check {json::json2dict {"\u00e9\n\/\b\f\r\t\"\\ $a [b]"}} "\u00e9\n/\u0008\u000c\u000d\u0009\"\\ \$a \[b\]"
check {json::json2dict {"\\u0041\u00411"}} {\u0041A1}
check {encoding convertto utf-8 [json::json2dict {"\ud83d\ude00"}]} "\u00f0\u009f\u0098\u0080"
check {json::json2dict \"a\nb\"} "a\nb"
check {json::json2dict "\ufeff \[1\]"} 1
check {json::json2dict {[1] [2] and more}} 1
check-error {json::json2dict {}} {unexpected token "END" at position 0; expecting VALUE}
check-error {json::json2dict {[}} {unexpected token "END" at position 1; expecting ARRAY}
check-error {json::json2dict {[1}} {unexpected token "END" at position 2; expecting ","|"]"}
check-error {json::json2dict {[1,}} {unexpected token "END" at position 3; expecting VALUE}
check-error {json::json2dict {[1,]}} {unexpected token "]" at position 4; expecting VALUE}
check-error {json::json2dict {[1 2]}} {unexpected token "2" at position 3; expecting ","|"]"}
check-error {json::json2dict {[007]}} {unexpected token "0" at position 3; expecting ","|"]"}
check-error {json::json2dict \{} {unexpected token "END" at position 1; expecting OBJECT}
check-error {json::json2dict \{\"a\"} {unexpected token "END" at position 2; expecting ":"}
check-error {json::json2dict \{\"a\":1} "unexpected token \"\" at position 5; expecting \",\"|\"\}\""
check-error {json::json2dict \{\"a\":1,} {unexpected token "" at position 6; expecting STRING}
check-error {json::json2dict {{"a":1,}}} "unexpected token \"\}\" at position 6; expecting STRING"
check-error {json::json2dict {{1:1}}} {unexpected token "1" at position 2; expecting STRING}
check-error {json::json2dict {{"a" 1}}} {unexpected token "1" at position 3; expecting ":"}
check-error {json::json2dict {{"a":}}} "unexpected token \"\}\" at position 4; expecting VALUE"
check-error {json::json2dict {[1, "a\qb"]}} {unexpected token ""a\qb"" at position 3; expecting STRING}
check-error {json::json2dict {"\u12"}} {unexpected token ""\u12"" at position 0; expecting STRING}
check {catch {json::json2dict {[1 2]}}; set ::errorCode} {JSON UNEXPECTED 3 {","|"]"}}

check {json::many-json2dict {[1] {"a":2} 3}} {1 {a 2} 3}
check {json::many-json2dict {[1] {"a":2} 3} 2} {1 {a 2}}
check {json::many-json2dict { }} {}
check-error {json::many-json2dict {[1] 2} 3} {Bad limit 3 of json entities to extract, found only 2.}
check-error {json::many-json2dict {[1]} 0} {Bad limit 0 of json entities to extract.}
check-error {json::many-json2dict {[1],[2]}} {unexpected token "," at position 4; expecting VALUE}
check {lmap text {{{"a": [1, null]}} 1 {[x]} {"\q"}} {json::validate $text}} {1 1 0 0}
check {json::dict2json {a 1 b {"x"}}} "\{\"a\": 1\n,\"b\": \"x\"\n\}"
check {json::list2json [list 1 [json::string2json a]]} {[1,"a"]}

corrected "tcllib skips what is not JSON" {
    check-error {json::json2dict {[NaN]}} {unexpected token "NaN" at position 2; expecting VALUE}
    check-error {json::json2dict {[1,-]}} {unexpected token "-" at position 4; expecting VALUE}
    check-error {json::json2dict {["1]}} {unexpected token """ at position 1; expecting STRING}
}
corrected "tcllib validates the tokens, but not their order" {
    foreach text {{} {[1,]} {[1 2]} {1 2} 1. "\"\n\""} {check [list json::validate $text] 0}
}
corrected "tcllib writes quotes unescaped" {
    check {json::string2json {a"b}} {"a\"b"}
    check {json::dict2json {a\" 1}} "{\"a\\\"\": 1\n}"
}
corrected "tcllib runs into the limit on nested calls" {
    check-error {json::json2dict [string repeat \[ 5000]} {JSON is nested more than 512 deep} {JSON DEPTH}
}

check {json::write string "a\"\\/\b\f\n\r\t\0\x1f\x7f\x9f\xa0\u20ac"} \
    "\"a\\\"\\\\/\\b\\f\\n\\r\\t\\u0000\\u001f\\u007f\\u009f\u00a0\u20ac\""
check {list [json::write array] [json::write object] [json::write array 1 {"a"}] [json::write array-strings 1 a\"]} \
    {{[]} {{}} {[1,"a"]} {["1","a\""]}}
proc nested {} {json::write object a 1 bbb [json::write object c [json::write array 1 [json::write object-strings e 2]]]}
check {nested} \
    "\{\n    \"a\"   : 1,\n    \"bbb\" : \{\n        \"c\" : \[1,\{\n            \"e\" : \"2\"\n        \}\]\n    \}\n\}"
check {json::write object-strings a\" b cc d a\" e} \
    "\{\n    \"a\\\"\" : \"b\",\n    \"cc\"  : \"d\",\n    \"a\\\"\" : \"e\"\n\}"
check {list [json::write aligned no] [json::write aligned] [json::write indented]} {no no 1}
check {nested} \
    "\{\n    \"a\" : 1,\n    \"bbb\" : \{\n        \"c\" : \[1,\{\n            \"e\" : \"2\"\n        \}\]\n    \}\n\}"
check {list [json::write aligned yes] [json::write indented off] [json::write aligned]} {yes off 0}
check {nested} {{"a":1,"bbb":{"c":[1,{"e":"2"}]}}}
check {list [json::write aligned 1] [json::write indented]} {1 1}
check-error {json::write indented 5} {Expected boolean, got "5"}
check-error {json::write object a} {wrong # args, expected an even number of arguments}
check-error {json::write string} {wrong # args: should be "json::write string s"}
check-error {json::write} {wrong # args: should be "json::write subcommand ?arg ...?"}
check-error {json::write x} \
    {unknown or ambiguous subcommand "x": must be aligned, array, array-strings, indented, object, object-strings, or string}
