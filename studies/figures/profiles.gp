# T23 and e23 along φ = 0° and φ = 90°, a curve per model. The distance is on a log scale, which zooms in on the tip.
width = 7.5; height = 5.4; eval start
set multiplot layout 2,2 margins 0.1,0.97,0.1,0.94 spacing 0.11,0.08
set grid ls 100
do for [value = 2:3] {
    do for [phi in "0 90"] {
        data = "phi".phi.".dat"
        unit = value == 2 ? 1e6 : 1e-2
        eval forget
        stats data using ($1 > 0 ? see($1) : 1) nooutput
        set xrange [low:high]; near = low; far = high
        eval forget
        stats data using (see_column(value, unit)) nooutput
        set xrange [near:far]; set logscale x; set format x "10^{%T}"
        set yrange [1.05 * least(low, 0) : 1.05 * most(high, 0) + 1e-30]
        set title "".(value == 2 ? "φ = ".phi."°" : "")
        set xlabel "".(value == 3 ? "distance from the tip r (m)" : "")
        set ylabel "".(value == 2 ? "T_{23} (MPa)" : "e_{23} (%)")
        if (value == 2 && phi eq "0") { set key top right noenhanced } else { unset key }
        plot for [m = 1:|models|] data index m-1 using 1:(column(value) / unit) with lines lt m dt m title models[m], \
             0 lc rgb "#ff000000" notitle
    }
}
unset multiplot
