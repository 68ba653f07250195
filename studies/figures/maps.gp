# One column per model. The rows are T23 and e23, each over the body and near the tip.
columns = |models|
views = has_tip ? 2 : 1
rows = 2 * views
width = 0.55 + 2.45 * columns; height = 0.25 + 2.25 * rows; eval start
set multiplot
unset key
set size ratio -1
set tics font ",9"
set cbtics scale 0.5
do for [row = 0:rows-1] {
    data = map_folder.(row % views ? "zoom.dat" : "map.dat")
    is_stress = row < views
    value = is_stress ? 6 : 8
    unit = is_stress ? 1e6 : 1e-2
    eval forget
    stats data index 0 using 1:2 nooutput
    span_x = STATS_max_x - STATS_min_x; span_y = STATS_max_y - STATS_min_y
    half_pixel = most(span_x, span_y) / 598
    do for [m = 1:columns] {
        eval forget
        stats data index m-1 using (see_column(value, unit)) name "VALUE" nooutput
        # The grid over the whole body misses the peak, so the zoom sets the top of the scale.
        if (has_tip) { stats map_folder."zoom.dat" index m-1 using (see_column(value, unit)) name "VALUE" nooutput }
        pad = high - low > 1e-5 * abs(high) ? 0 : 0.05 * abs(high) + 1e-30
        set cbrange [low-pad:high+pad]; set cbtics step_of(high - low + 2 * pad, 5)
        set xrange [STATS_min_x-half_pixel:STATS_max_x+half_pixel]; set yrange [STATS_min_y-half_pixel:STATS_max_y+half_pixel]
        set xtics step_of(span_x, 3); set ytics step_of(span_y, 3)
        left = 0.75 + 2.45 * (m - 1); bottom = 0.5 + 2.25 * (rows - 1 - row)
        set margins at screen left/width, at screen (left+1.6)/width, at screen bottom/height, at screen (bottom+1.6)/height
        set colorbox user origin screen (left+1.66)/width, screen bottom/height size screen 0.1/width, screen 1.6/height
        set label 1 models[m] noenhanced at screen left/width, screen (bottom+1.73)/height left
        set label 2 "".(is_stress ? "T_{23} (MPa)" : "e_{23} (%)") at screen (left+2.05)/width, screen (bottom+1.73)/height right
        set xlabel "x (m)" offset 0,0.5
        set ylabel "".(m == 1 ? "y (m)" : "")
        if (m == 1) { set format y "%h" } else { set format y "" }
        plot data index m-1 using 1:2:(column(value) / unit) with image, \
             map_folder."outline.dat" with lines lc "black" lw 1.1
    }
}
unset multiplot
