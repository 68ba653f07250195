#pragma once

// The first release's interface keeps its names in a namespace of its own. A program sees them as notchkit::Field and
// so on; the sources that implement them see the core's types under those names, and these as notchkit::v1::Field.
#ifdef NOTCHKIT_IMPLEMENTS_RELEASED
#define NOTCHKIT_RELEASED namespace notchkit::v1
#else
#define NOTCHKIT_RELEASED namespace notchkit::inline v1
#endif
