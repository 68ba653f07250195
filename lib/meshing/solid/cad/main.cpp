// The only program that links Gmsh and OpenCASCADE, which take long to load. It answers a CadRequest with a mesh.

#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/warnings.hpp>
#include <notchkit/formats/solid/solid_file.hpp>
#include <notchkit/meshing/solid/cad/generate.hpp>
#include <notchkit/meshing/solid/cad/shapes.hpp>

#include <fcntl.h>
#include <gmsh.h>
#include <unistd.h>

using namespace notchkit;

namespace {

/// OpenCASCADE writes to the standard streams, so they lead nowhere while it works.
class Silence {
 public:
  Silence() {
    const int nowhere = open("/dev/null", O_WRONLY);  // NOLINT(cppcoreguidelines-pro-type-vararg)
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() {
    static_cast<void>(std::fflush(nullptr));
    dup2(output_, STDOUT_FILENO);
    dup2(errors_, STDERR_FILENO);
  }

 private:
  int output_ = dup(STDOUT_FILENO);
  int errors_ = dup(STDERR_FILENO);
};

void scale(solid::Mesh& mesh, double unit) {
  for (Point& vertex : mesh.vertices) vertex = unit * vertex;
  for (auto& [key, bulge] : mesh.bulges) {
    for (Point& offset : bulge.offsets) offset = unit * offset;
  }
}

/// A STEP file is the standard input, and its request the argument. Any other request is the standard input.
void answer(const char* argument) {
  const solid::CadRequest request =
      solid::parse_request(argument != nullptr ? argument : read_bytes("-", limits::text_bytes));
  solid::Shape shape;
  solid::Mesh mesh;
  {
    const Silence silence;
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.AbortOnError", 1);
    gmsh::option::setNumber("General.NumThreads", 1);
    gmsh::logger::start();
    shape = request.kind == "step" ? solid::read_step("/dev/stdin", static_cast<int>(request.sizes.at("body")))
                                   : solid::build_shape(request);
    if (shape.bodies.empty())
      mesh = solid::generate(request.sizes.contains("size") ? std::optional(request.sizes.at("size") / shape.unit)
                                                            : std::nullopt);
  }
  scale(mesh, shape.unit);
  shape.bodies.empty() ? solid::write_field("-", {solid::Space(mesh, 1)}) : write_file("-", shape.bodies);
}

}  // namespace

int main(int argc, char** argv) {
  WarningList warnings;
  int status = 0;
  try {
    answer(argc > 1 ? argv[1] : nullptr);
    for (const std::string& warning : warnings.take()) fmt::print(stderr, "{}\n", warning);
  } catch (const std::exception& error) {
    status = dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
    static_cast<void>(std::fputs(error.what(), stderr));
  } catch (...) {
    status = 1;
    static_cast<void>(
        std::fputs("Gmsh or OpenCASCADE failed on this solid; heal it in CAD, or export it again", stderr));
  }
  _exit(status);  // which spares their destructors
}
