// A strip of 20 mm × 30 mm with a round groove in its left side and a hole beside it. Lengths are in metres.
mm = 1e-3; far = 3 * mm; near = 0.4 * mm;
Point(1) = {0, 0, 0, far};             Point(2) = {20 * mm, 0, 0, far};
Point(3) = {20 * mm, 30 * mm, 0, far}; Point(4) = {0, 30 * mm, 0, far};
Point(5) = {0, 18 * mm, 0, 2 * near};  Point(6) = {3 * mm, 15 * mm, 0, near};
Point(7) = {0, 12 * mm, 0, 2 * near};  Point(8) = {0, 15 * mm, 0};
Point(9) = {12 * mm, 21 * mm, 0};
Point(10) = {14 * mm, 21 * mm, 0, near}; Point(11) = {10 * mm, 21 * mm, 0, near};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Circle(5) = {5, 8, 6}; Circle(6) = {6, 8, 7}; Line(7) = {7, 1};
Circle(8) = {10, 9, 11}; Circle(9) = {11, 9, 10};
Curve Loop(1) = {1:7}; Curve Loop(2) = {8, 9};
Plane Surface(1) = {1, 2};

Physical Point("tip") = {6};
Physical Curve("grip") = {1}; Physical Curve("pull") = {3}; Physical Curve("groove") = {5, 6};
Physical Surface("strip") = {1};
