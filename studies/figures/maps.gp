# One column per model. The rows are two quantities, each over the body and at the peak.
# A .grid file has six doubles, which map_headers repeats, and then an image of floats per model and quantity.
columns = |models|
views = 2
quantities = |map_labels|
rows = quantities * views
width = 0.55 + 2.45 * columns; height = 0.25 + 2.25 * rows; eval start
set multiplot
unset key
set size ratio -1
set tics font ",9"
set cbtics scale 0.5
do for [row = 0:rows-1] {
    view = row % views
    q = row / views + 1
    data = map_folder.(view ? "zoom.grid" : "map.grid")
    nx = int(map_headers[6*view+1]); x0 = map_headers[6*view+3]; span_x = map_headers[6*view+5] - x0
    ny = int(map_headers[6*view+2]); y0 = map_headers[6*view+4]; span_y = map_headers[6*view+6] - y0
    pixel_x = span_x / (nx - 1); pixel_y = span_y / (ny - 1)
    # The window is made square, so that a slender body keeps room for its ticks.
    side = most(span_x + pixel_x, span_y + pixel_y)
    set xrange [x0+(span_x-side)/2:x0+(span_x+side)/2]; set yrange [y0+(span_y-side)/2:y0+(span_y+side)/2]
    set xtics step_of(side * 0.99, 3); set ytics step_of(side * 0.99, 4)
    do for [m = 1:columns] {
        picture = (m - 1) * quantities + q
        low = map_lows[picture]; high = map_highs[picture]
        pad = high - low > 1e-5 * abs(high) ? 0 : 0.05 * abs(high) + 1e-30
        set cbrange [low-pad:high+pad]
        # The ticks carry the unit, as a formula in `using` costs gnuplot three system calls for each pixel.
        step = step_of(high - low + 2 * pad, 5)
        set cbtics ()
        set for [k = ceil((low-pad)/step):floor((high+pad)/step)] cbtics add (gprintf("%h", k * step / map_units[q]) k * step)
        left = 0.75 + 2.45 * (m - 1); bottom = 0.5 + 2.25 * (rows - 1 - row)
        set margins at screen left/width, at screen (left+1.6)/width, at screen bottom/height, at screen (bottom+1.6)/height
        set colorbox user origin screen (left+1.66)/width, screen bottom/height size screen 0.1/width, screen 1.6/height
        set label 1 models[m] noenhanced at screen left/width, screen (bottom+1.73)/height left
        set label 2 map_labels[q] at screen (left+2.05)/width, screen (bottom+1.73)/height right
        set xlabel "x (m)" offset 0,0.5
        set ylabel "".(m == 1 ? "y (m)" : "")
        if (m == 1) { set format y "%h" } else { set format y "" }
        plot data binary array=(nx,ny) skip=48+4*nx*ny*(picture-1) format="%float32" dx=pixel_x dy=pixel_y origin=(x0,y0) \
                 with image, \
             map_folder."outline.dat" with lines lc "black" lw 1.1
    }
}
unset multiplot
