# The VC notch with a narrow and a wide opening. The outlines come from meshgen, with rc = 0.1.
width = 7; height = 3.5; eval start
set multiplot layout 1,2
set angles degrees
set size ratio -1
set xrange [-0.08:1.05]; set yrange [-0.05:1.05]
set xtics 0.25; set ytics 0.25
set xlabel "x (m)"; set ylabel "y (m)"
unset key
rc = 0.1
do for [alpha in "60 110"] {
    h = alpha / 2.0
    apex = least(0.5, 0.5 / tan(h))
    centre = apex - rc / sin(h)
    reach = apex * tan(h)
    arc = least(0.42, apex + 0.02)
    unset label; unset arrow; unset object
    set title "".(alpha < 90 ? "α < 90°" : "α ≥ 90°")
    set object 1 polygon from 0,0 to 1,0 to 1,1 to 0,1 to 0,0.5+reach to apex,0.5 to 0,0.5-reach to 0,0 \
        fc rgb "#dcebf5" fs solid noborder back
    set object 2 rectangle from centre+rc*sin(h),0.5-rc*cos(h) to apex,0.5+rc*cos(h) fc rgb "#dcebf5" fs solid noborder back
    set object 3 circle at centre,0.5 size rc fc rgb "white" fs solid noborder back
    set arrow from centre+rc*sin(h),0.5+rc*cos(h) to apex,0.5 nohead dt 3 lc "black" lw 0.7
    set arrow from centre+rc*sin(h),0.5-rc*cos(h) to apex,0.5 nohead dt 3 lc "black" lw 0.7
    set arrow from centre,0.5 to centre+rc*cos(20),0.5+rc*sin(20) head filled size 0.03,15 fixed lc "black" lw 0.7 front
    set label "r_c" at centre+0.03,0.56 center front
    set label "C" at centre,0.5 right point pt 7 ps 0.4 offset -0.8,-0.5 front
    set label "α" at apex-arc+0.04,0.5 center front
    set label "B" at 0.75,0.5 center
    set label "T_{23} = F" at 0.55,0.93 center
    set label "T_{23} = F" at 0.55,0.07 center
    plot "geometry".alpha.".dat" with lines lc "black", \
         [t=180-h:180+h] "+" using (apex + arc * cos(t)):(0.5 + arc * sin(t)) with lines lc "black" lw 0.7 dt 2
}
unset multiplot
