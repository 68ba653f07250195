#include <notchkit/formats/dxf/writing.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/dxf/layer_names.hpp>

#include <set>

namespace notchkit {
namespace {

constexpr double per_metre = 1000;

/// In ASCII, with \U+XXXX for other letters.
std::string layer_text(const std::string& name) {
  std::string text;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto byte = static_cast<unsigned char>(name[i]);
    if (byte < ' ' || byte >= 0xf0 || std::string_view("<>/\\\":;?*|=`,").contains(name[i]))
      throw InputError("the name '{}' has a sign that no layer of a drawing may have; write a .yaml file",
                       excerpt(name));
    unsigned code = byte & (byte < 0xe0 ? 0x1fU : 0x0fU);
    for (; byte >= 0x80 && (name[i + 1] & 0xc0) == 0x80; ++i) code = code << 6U | (name[i + 1] & 0x3fU);
    text += byte < 0x80 ? std::string(1, name[i]) : fmt::format("\\U+{:04X}", code);
  }
  return text;
}

std::string group_of(Vec2 point, int code) {
  return fmt::format("{}\n{}\n{}\n{}\n{}\n0.0\n", code, per_metre * point.x, code + 10, per_metre * point.y, code + 20);
}

std::string entity_of(const Piece& piece, const std::string& layer) {
  if (!piece.ellipse)
    return fmt::format("0\nLINE\n8\n{}\n{}{}", layer, group_of(piece.from, 10), group_of(piece.to, 11));
  const Vec2 centre = piece.ellipse->centre;
  const auto angle = [&](Vec2 p) { return std::fmod(360 + degrees(angle_between({1, 0}, p - centre)), 360); };
  return fmt::format("0\nARC\n8\n{}\n{}40\n{}\n50\n{}\n51\n{}\n", layer, group_of(centre, 10),
                     per_metre * norm(piece.ellipse->axis), angle(piece.sweep > 0 ? piece.from : piece.to),
                     angle(piece.sweep > 0 ? piece.to : piece.from));
}

}  // namespace

std::string drawing_text(const Outline& outline) {
  std::set<std::string> layers{"0"};
  std::string entities;
  const auto add = [&](const Piece& piece, const std::string& name) {
    entities += entity_of(piece, *layers.insert(layer_text(name)).first);
  };
  for (int c = 0; c < count(outline.contours); ++c) {
    for (const Piece& piece : outline.contours[c].pieces) {
      const std::string& name = piece.name;
      if (!outline.is_inclusion(c) && (purpose_of(name) == Purpose::annotation || after_word(name, "slit") ||
                                       after_word(name, "region") || same_name(name, "tip")))
        throw InputError("a layer named '{}' is not read as a boundary; write a .yaml file", excerpt(name));
      add(piece, outline.is_inclusion(c) ? "region_" + outline.contours[c].region : name);
    }
  }
  for (const std::vector<Piece>& slit : outline.slits) {
    for (const Piece& piece : slit) add(piece, after_word(piece.name, "slit") ? piece.name : "slit_" + piece.name);
  }
  if (outline.tip) entities += "0\nPOINT\n8\n" + *layers.insert("tip").first + "\n" + group_of(*outline.tip, 10);
  const Box box = outline.bounds();
  std::string text = fmt::format(
      "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n9\n$EXTMIN\n{}9\n$EXTMAX\n{}0\nENDSEC\n"
      "0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n"
      "40\n0.0\n0\nENDTAB\n0\nTABLE\n2\nLAYER\n70\n{}\n",
      group_of(box.low, 10), group_of(box.high, 10), layers.size());
  for (const std::string& layer : layers) text += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n7\n6\nCONTINUOUS\n", layer);
  return text + "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n" + entities + "0\nENDSEC\n0\nEOF\n";
}

}  // namespace notchkit
