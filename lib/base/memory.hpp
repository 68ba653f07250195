#pragma once

namespace notchkit {

/// The bytes that this process may still take: the least of what the machine, its control group and its limit leave.
double free_memory();

}  // namespace notchkit
