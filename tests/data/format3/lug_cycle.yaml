analysis: plane-stress
thickness: 8 mm
ratio: -0.5
boundaries: {notch: {pin: [0, 20 kN]}, bottom: {force: [0, -20 kN]}}
