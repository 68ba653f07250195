// libFuzzer's entry to the parser that FUZZ_TARGET names. Any input may be refused with an InputError; nothing else
// may happen.

#include <notchkit/base/text.hpp>
#include <notchkit/fitting/results.hpp>
#include <notchkit/formats/dxf/drawing.hpp>
#include <notchkit/formats/msh/field_file.hpp>
#include <notchkit/formats/yaml/materials_file.hpp>
#include <notchkit/formats/yaml/measured_curve.hpp>
#include <notchkit/formats/yaml/outline_file.hpp>
#include <notchkit/formats/yaml/study_file.hpp>
#include <notchkit/physics/registry.hpp>

#include <boost/crc.hpp>

#include <cstdlib>

using namespace notchkit;

namespace {

void read_mesh(std::string_view bytes) {
  const Field field = parse_field(bytes);
  const Setting setting(analysis_of(field), field);
  const Corners corners(setting, Body(field.mesh(), field.problem, with_poisson_ratio(builtin_models()[0].spec, 0.3)));
  static_cast<void>(setting.analysis().discretise(setting, field.space));
}

void read_yaml(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  // The files that the input names stay among the samples.
  if (text.find_first_of("/\\") != std::string::npos) return;
  const Yaml root = Yaml::parse(text, "tests/data/format1/fuzzed.yaml");
  if (root.find("boundary") != nullptr) {
    parse_outline(root);
  } else if (root.find("boundaries") != nullptr) {
    parse_problem(root, builtin_models());
  } else if (root.entries().size() == 1) {
    parse_materials(root);
  } else {
    parse_study(root);
  }
}

void read_curve(std::string_view bytes) {
  make_law({"table", {}, parse_measured_curve(std::string(bytes), {"MPa", true})});
}

void read_drawing(std::string_view bytes) {
  switch (bytes.size() % 3) {
    case 0:
      parse_drawing(bytes);
      break;
    case 1:
      parse_drawing(bytes, {.unit = 1e-3, .axis = std::vector<Vec2>()});
      break;
    default:
      parse_drawing(bytes, {.unit = 1e-3, .body_point = Vec2{0.005, 0.005}});
  }
}

void read_test(std::string_view bytes) {
  std::vector<NamedRecord> records;
  for (const TestRecord& record : parse_test_records(bytes, {})) records.push_back({"fuzzed", record});
  // What fit writes, solve must take.
  const std::string text =
      materials_text(fit_material(records, {bytes.size() % 8 == 0 ? "linear" : "table", {}, {}}), "m");
  try {
    parse_materials(Yaml::parse(text, "fitted.yaml"));
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

/// Changed bytes of a zip file only fail its checksums. So the input is the parts of a workbook, with form feeds
/// between them, and is packed here without compression.
void read_workbook(std::string_view bytes) {
  constexpr std::array names{"_rels/.rels",    "xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                             "xl/strings.xml", "xl/styles.xml",   "xl/sheet1.xml",
                             "xl/sheet2.xml"};
  const std::vector<std::string> parts = split(bytes, '\f');
  const auto number = [](std::size_t value, int size) {
    std::string little_endian;
    for (int i = 0; i < size; ++i) little_endian += static_cast<char>(value >> (8 * i));
    return little_endian;
  };
  const std::size_t files = std::min(parts.size(), names.size());
  std::string archive;
  std::string directory;
  for (std::size_t i = 0; i < files; ++i) {
    const std::string name = names.at(i);
    boost::crc_32_type sum;
    sum.process_bytes(parts[i].data(), parts[i].size());
    const std::string sizes = number(parts[i].size(), 4) + number(parts[i].size(), 4) + number(name.size(), 4);
    const std::string header = number(20, 2) + std::string(8, '\0') + number(sum.checksum(), 4) + sizes;
    directory +=
        fmt::format("PK\1\2{}{}{}{}{}", number(20, 2), header, std::string(10, '\0'), number(archive.size(), 4), name);
    archive += fmt::format("PK\3\4{}{}{}", header, name, parts[i]);
  }
  read_test(fmt::format("{}{}PK\5\6{}{}{}{}{}{}", archive, directory, number(0, 4), number(files, 2), number(files, 2),
                        number(directory.size(), 4), number(archive.size(), 4), number(0, 2)));
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const char* const chosen = std::getenv("FUZZ_TARGET");
  static const auto target =
      std::array{read_mesh, read_yaml, read_curve, read_drawing, read_test, read_workbook}.at(require_name(
          chosen != nullptr ? chosen : "", {"msh", "yaml", "curve", "dxf", "test", "workbook"}, "FUZZ_TARGET"));
  try {
    target({data, size});
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
