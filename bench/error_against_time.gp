# Draws error_against_time.dat, whose columns are series, seconds and error.
set terminal pngcairo size 1200,780 font "DejaVu Sans,14" linewidth 1.5
set output "error_against_time.png"
set logscale xy
set format y "10^{%T}"
set xlabel "wall time for the seven problems (s)"
set ylabel "largest relative error of the peak stress"
set grid lc rgb "#dddddd" dt 1
set bmargin 7
set key at screen 0.5, screen 0.01 center bottom maxrows 2 Left reverse
only(series) = strcol(1) eq series ? column(2) : NaN
data = "error_against_time.dat"
plot data using (only("notchkit-accuracy")):3 with linespoints pt 7 ps 1.4 lc rgb "#0072B2" title "notchkit, --accuracy 1e-2 to 1e-7", \
     data using (only("notchkit-levels")):3 with linespoints pt 6 ps 1.4 dt 2 lc rgb "#0072B2" title "notchkit, order 2, levels 0 to 5", \
     data using (only("DOLFINx")):3 with points pt 9 ps 1.6 lc rgb "#D55E00" title "DOLFINx, curved, hand-graded", \
     data using (only("FEniCS")):3 with linespoints pt 5 ps 1.3 lc rgb "#009E73" title "FEniCS, straight, levels 0 to 5"
