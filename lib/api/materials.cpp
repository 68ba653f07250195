#include <notchkit/api/state.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/yaml/materials_file.hpp>

namespace notchkit {

Materials::Materials() : state_(with_warnings([] { return State{builtin_models()}; })) {}

Materials Materials::read(const std::string& path) {
  return Materials(with_warnings([&] { return State{load_catalogue(path)}; }));
}

Materials Materials::parse(const std::string& yaml) {
  return Materials(with_warnings([&] { return State{parse_materials(Yaml::parse(yaml, "materials"))}; }));
}

std::vector<std::string> Materials::names() const { return names_of(state_->catalogue); }
const Warnings& Materials::warnings() const { return state_->warnings; }

}  // namespace notchkit
