# Statistics, and a system of equations.
package require math::statistics
package require math::linearalgebra
for {set i 1} {$i <= 20000} {incr i} {
    lappend xs [expr {$i / 100.0}]
    lappend ys [expr {$i / 50.0 + sin($i)}]
}
puts [format "%.6f %.6f %.6f" [math::statistics::stdev $ys] [math::statistics::median $ys] [math::statistics::corr $xs $ys]]
set matrix [math::linearalgebra::mkDingdong 60]
puts [format %.6f [math::linearalgebra::norm [math::linearalgebra::solveGauss $matrix [lrepeat 60 1.0]]]]
