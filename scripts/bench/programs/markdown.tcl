# Turns Markdown into HTML, and parses that.
package require Markdown
package require htmlparse
for {set i 0} {$i < 60} {incr i} {
    append text "## Part $i\n\nSome *light* and **heavy** text, with `code` and a \[link\](http://example.com/$i).\n\n"
    append text "- one\n- two & three\n\n    indented code\n\n> a quotation\n\n"
}
set html [Markdown::convert $text]
proc count {tag args} {incr ::tags($tag)}
htmlparse::parse -cmd count $html
puts [list [string length $html] [lsort -stride 2 [array get tags]]]
