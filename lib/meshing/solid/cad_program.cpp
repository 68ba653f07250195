#include <notchkit/base/error.hpp>
#include <notchkit/meshing/solid/request.hpp>

#include <filesystem>

namespace notchkit::solid {

// A tool has it beside its own folder. Another program finds it where this library was to be installed, or was built.
std::string cad_program() {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path own = fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
  const fs::path name = "libexec/notchkit/notchkit-cad";
  for (const fs::path& home : {own, fs::path(NOTCHKIT_PREFIX), fs::path(NOTCHKIT_BUILD)}) {
    if (fs::exists(home / name, ignored)) return home / name;
  }
  throw ComputeError("meshing a solid needs {}, which is missing; install notchkit again", (own / name).string());
}

}  // namespace notchkit::solid
