#include <notchkit/meshing/solid/request.hpp>

#include <notchkit/formats/msh/scanner.hpp>

namespace notchkit::solid {

std::string format_request(const CadRequest& request) {
  std::string text = request.kind + '\n';
  for (const auto& [name, value] : request.sizes) text += fmt::format("{} {}\n", name, value);
  for (const Mirror& mirror : request.mirrors) text += fmt::format("mirror {} {}\n", mirror.axis, mirror.position);
  for (const std::vector<ProfileSide>& loop : request.profile) {
    text += "loop\n";
    for (const auto& [nodes, ellipse] : loop) {
      const std::optional<Ellipse> e = ellipse;
      text += fmt::format("side {}\n", nodes.size());
      for (const Vec2 node : nodes) text += fmt::format("{} {}\n", node.x, node.y);
      if (e) text += fmt::format("ellipse {} {} {} {} {}\n", e->centre.x, e->centre.y, e->axis.x, e->axis.y, e->ratio);
    }
  }
  return text;
}

CadRequest parse_request(std::string_view text) {
  Scanner in(text, "request", text);
  CadRequest request{std::string(in.word()), {}};
  while (!in.done()) {
    const std::string key(in.word());
    if (key == "mirror") {
      request.mirrors.push_back({in.integer(), in.finite()});
    } else if (key == "loop") {
      request.profile.emplace_back();
    } else if (key == "side" && !request.profile.empty()) {
      request.profile.back().push_back({std::vector<Vec2>(in.count(2))});
      for (Vec2& node : request.profile.back().back().nodes) node = {in.finite(), in.finite()};
    } else if (key == "ellipse" && !request.profile.empty() && !request.profile.back().empty()) {
      request.profile.back().back().ellipse = {{in.finite(), in.finite()}, {in.finite(), in.finite()}, in.finite()};
    } else {
      request.sizes[key] = in.finite();
    }
  }
  return request;
}

}  // namespace notchkit::solid
