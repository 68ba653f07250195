#pragma once

#include <string>

namespace notchkit {

/// The library's messages name a setting as ‹max_dofs›. This spells each as its flag, --max-dofs.
std::string with_flags(std::string message);

}  // namespace notchkit
