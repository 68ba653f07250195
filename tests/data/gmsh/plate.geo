// A square with a round hole. Its surface is in two groups, and its sides have no line elements.
h = 0.2;
Point(1) = {0, 0, 0, h}; Point(2) = {1, 0, 0, h}; Point(3) = {1, 1, 0, h}; Point(4) = {0, 1, 0, h};
Point(5) = {0.5, 0.5, 0, h}; Point(6) = {0.65, 0.5, 0, h / 2}; Point(7) = {0.35, 0.5, 0, h / 2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 6};
Curve Loop(1) = {1, 2, 3, 4}; Curve Loop(2) = {5, 6};
Plane Surface(1) = {1, 2};
Physical Curve("bottom") = {1}; Physical Curve("top") = {3}; Physical Curve("hole") = {5, 6};
Physical Surface("plate") = {1}; Physical Surface("everything") = {1};
