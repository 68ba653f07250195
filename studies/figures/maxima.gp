# The largest T23 and e23 in the body; curves.gp draws them.
array data_columns[2] = [2, 3]
array units[2] = [1e6, 1e-2]
array axis_labels[2] = ["max T_{23} (MPa)", "max e_{23} (%)"]
absent = "no finite peak"
load "curves.gp"
