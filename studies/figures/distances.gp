# The distances DT2, DT3 and DE1, with gaps where they are infinite; curves.gp draws them.
array data_columns[3] = [4, 5, 6]
array units[3] = [1e-3, 1e-3, 1e-3]
array axis_labels[3] = ["DT2 (mm)", "DT3 (mm)", "DE1 (mm)"]
absent = "nowhere finite"
load "curves.gp"
