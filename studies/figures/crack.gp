# Above: stress, strain and the stress's exponent on the ligament. Below: stress, strain and opening along the faces.
width = 10; height = 5.8; eval start
set multiplot layout 2,3 margins 0.08,0.98,0.1,0.94 spacing 0.085,0.16
set grid ls 100
do for [row = 1:2] {
    data = row == 1 ? "ligament.dat" : "faces.dat"
    eval forget
    stats data using ($1 > 0 ? see($1) : 1) nooutput
    # The first points lie nearer to the tip than the accuracy reaches.
    near = 2e-3 * high; far = high
    do for [panel = 1:3] {
        is_opening = row == 2 && panel == 3
        shown(a, b) = panel == 1 ? a / 1e6 : panel == 2 ? 100 * a : row == 1 ? a : 1e3 * (a - b)
        eval forget
        if (is_opening) { set xrange [0:far]; set format x "%g" } else { set xrange [near:far]; set logscale x; set format x "10^{%T}" }
        if (row == 1 && panel == 3) { set xrange [near:far/5] }
        set title "".(panel != 2 ? "" : row == 1 ? "along the ligament" : "along the faces")
        set xlabel "distance from the tip r (m)"
        name = crack_components[row]
        set ylabel "".(panel == 1 ? "T_{".name."} (MPa)" : panel == 2 ? "e_{".name."} (%)" : row == 1 ? "d ln |T| / d ln r" : "opening (mm)")
        if (row == 1 && panel == 1) { set key top right noenhanced } else { unset key }
        plot for [m = 1:|models|] data index m-1 using 1:(shown(column(panel + 1), column(is_opening ? 5 : 1))) with lines lt m dt m title models[m]
    }
}
unset multiplot
