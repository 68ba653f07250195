// The VC notch with α = 90° and rc = 0.01.
rc = 0.01; c = 0.5 - rc * Sqrt(2); t = rc / Sqrt(2); far = 0.15; near = 0.002;
Point(1) = {0, 0, 0, far}; Point(2) = {1, 0, 0, far}; Point(3) = {1, 1, 0, far}; Point(4) = {0, 1, 0, far};
Point(5) = {c + t, 0.5 + t, 0, near}; Point(6) = {c + rc, 0.5, 0, near}; Point(7) = {c + t, 0.5 - t, 0, near};
Point(8) = {c, 0.5, 0, near};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Circle(5) = {5, 8, 6}; Circle(6) = {6, 8, 7}; Line(7) = {7, 1};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Point("tip") = {6};
Physical Curve("bottom") = {1}; Physical Curve("top") = {3};
Physical Surface("plate") = {1};
